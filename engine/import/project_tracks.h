#pragma once

#include "engine/import/import.h"

namespace poise {

/// A session of the tracks that a DAW's project plays, at the project's faders and pans, and as yet without roles.
Session tracksOfProject(const std::filesystem::path& path, const ImportOptions& options, JobContext& job);

} // namespace poise
