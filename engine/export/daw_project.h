#pragma once

#include "engine/export/daw_media.h"
#include "engine/io/output_guard.h"

/// Projects in which a DAW plays the mix from the original files. docs/exports.md says what each holds.
namespace poise {

DawAbilities reaperAbilities();

/// The project, and before it any audio that REAPER could not play where it is. That audio is added to the guard.
[[nodiscard]] std::vector<PendingFile> reaperProject(const std::filesystem::path& path, const MixedSong& song,
                                                     OutputGuard& guard);

DawAbilities ardourAbilities();

/// The same for Ardour.
[[nodiscard]] std::vector<PendingFile> ardourSession(const std::filesystem::path& path, const MixedSong& song,
                                                     OutputGuard& guard);

[[nodiscard]] PendingFile dawProject(const std::filesystem::path& path, const MixedSong& song);

} // namespace poise
