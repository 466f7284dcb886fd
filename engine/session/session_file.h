#pragma once

#include "engine/io/job_context.h"
#include "engine/io/output_guard.h"
#include "engine/session/session.h"

/// Sessions on disk. docs/sessions.md describes the format.
namespace poise {

class Field;

/// By its extension, or failing that its first character.
bool isSessionFile(const std::filesystem::path& path);

enum class MissingFiles { areErrors, areAllowed };

/// Audio that has moved is looked for beside the session, with a warning where it is found.
Session loadSession(const std::filesystem::path& path, MissingFiles missing, JobContext& job);

/// The same for a session within another document, whose paths start from the folder of `path`.
Session readSession(const Field& root, const std::filesystem::path& path, MissingFiles missing, JobContext& job);

/// A guard for the session's audio, weights and template, and for the `inputs` from which it was opened.
OutputGuard guardFor(const Session& session, std::span<const std::filesystem::path> inputs, Overwrite overwrite);

/// Throws an `InputError` if a session at `path` could not hold the names of its files.
void requireSavable(const Session& session, const std::filesystem::path& path);

/// What a session's file at `path` would hold.
std::string sessionText(const Session& session, const std::filesystem::path& path);

/// The file appears when the result is committed.
[[nodiscard]] PendingFile saveSession(const Session& session, const std::filesystem::path& path);

} // namespace poise
