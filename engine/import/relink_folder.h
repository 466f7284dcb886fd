#pragma once

#include "engine/io/job_context.h"
#include "engine/session/session.h"

namespace poise {

/// Those of the tracks that are in the mix.
std::vector<std::filesystem::path> missingFilesOf(const Session& session, Caches& caches);

/// Points each missing file to the one of its name within a folder or ZIP file. Where there are several, it is the one
/// whose folders agree furthest; where that does not decide, it stays missing.
void relinkFrom(const std::filesystem::path& folder, Session& session, JobContext& job);

} // namespace poise
