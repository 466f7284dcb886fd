#pragma once

#include "engine/export/mixed_song.h"
#include "engine/project/project.h"

namespace poise {

/// The changes that make a project play the mix that was made of it. The tracks keep their summed level as far as their
/// faders reach, so that buses and instruments meet what they met before, and the master takes the rest.
std::vector<FaderChange> faderChangesFor(const Project& project, const MixedSong& song, Warnings& warnings);

} // namespace poise
