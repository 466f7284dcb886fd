#pragma once

#include "engine/export/mixed_song.h"
#include "engine/project/project_file.h"

/// A copy of the project from which a session was made, with the faders of its mix. docs/projects.md gives the rules.
namespace poise {

/// Whether an export of this name is such a copy, as it has the format of the session's project.
bool isProjectCopy(const std::filesystem::path& path, const Session& session);

/// Throws an `InputError` if the project is gone, or is no longer what the session was made from.
OpenProject reopenProject(const Session& session, Caches& caches);

/// It warns of whatever the mix has and the copy cannot.
[[nodiscard]] PendingFile projectCopy(const std::filesystem::path& path, const MixedSong& song);

} // namespace poise
