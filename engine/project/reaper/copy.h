#pragma once

#include "engine/project/reaper/mixer.h"
#include "engine/project/text_edits.h"

namespace poise::reaper {

/// Edits a track's fader, and its volume envelopes if need be. False if the change has moves, and the track has no
/// envelope that can take them without losing something of the user's.
bool changeVolume(const TrackLines& track, const FaderChange& change, TextEdits& edits);

/// Makes each relative path to a file lead there from another folder. Returns how many there were.
std::size_t changePaths(const Line& block, const std::filesystem::path& wayBack, TextEdits& edits);

} // namespace poise::reaper
