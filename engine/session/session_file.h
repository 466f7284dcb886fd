#pragma once

#include "engine/io/file.h"
#include "engine/session/session.h"

/// Sessions on disk. docs/sessions.md describes the format.
namespace poise {

/// By its extension, or failing that its first character.
bool isSessionFile(const std::filesystem::path& path);

Session loadSession(const std::filesystem::path& path);

/// The file appears when the result is committed.
[[nodiscard]] PendingFile saveSession(const Session& session, const std::filesystem::path& path);

} // namespace poise
