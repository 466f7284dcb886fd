#pragma once

#include "engine/io/job_context.h"
#include "engine/session/session.h"

namespace poise {

/// Those of the tracks that are in the mix.
std::vector<std::filesystem::path> missingFilesOf(const Session& session, Caches& caches);

/// Those of all tracks that are there. A member of a ZIP file keeps its own path.
std::vector<std::filesystem::path> foundFilesOf(const Session& session, Caches& caches);

/// The file that has the name of a lost one. Where there are several, it is the one whose folders agree furthest, and
/// none if that does not decide.
std::optional<std::filesystem::path> bestMatchFor(const std::filesystem::path& lost,
                                                  std::span<const std::filesystem::path> found);

/// Points each missing file to its best match within a folder or ZIP file.
void relinkFrom(const std::filesystem::path& folder, Session& session, JobContext& job);

} // namespace poise
