#pragma once

#include "engine/analysis/pair_delay.h"
#include "engine/session/session.h"

#include <set>

namespace poise {

/// Warns of tracks that partly cancel as they lie in time, unless they are a pair that the user `knowsOf`, and of
/// duplicates. Tracks that are alike only because one has been inverted or delayed are not duplicates.
Warnings compareTracks(std::span<const Track> tracks, const SongFeatures& song, const std::set<TrackPair>& knowsOf);

std::string oppositePolarityText(TrackPair pair, std::span<const Track> tracks);

} // namespace poise
