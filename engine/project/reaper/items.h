#pragma once

#include "engine/project/project.h"
#include "engine/project/reaper/rpp_text.h"

namespace poise::reaper {

/// Gives a strip the clips of those of a track's items that play, with what cannot be heard of them. `itemMix` is the
/// project's line that says what items do where they overlap.
void readItems(const Line& track, const Line& itemMix, ProjectStrip& strip);

} // namespace poise::reaper
