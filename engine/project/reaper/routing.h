#pragma once

#include "engine/project/reaper/mixer.h"

/// How REAPER's tracks act on one another. There is a strip for each track, and the master is the last.
namespace poise::reaper {

/// A follower gets the fader and the volume envelopes of each VCA that leads it, directly or through others.
void applyVcas(std::span<const TrackLines> tracks, std::span<ProjectStrip> strips);

/// A track feeds its folder, or else the master, unless its parent send is off.
void routeFolders(std::span<const TrackLines> tracks, std::span<ProjectStrip> strips);

/// A track that feeds nothing yet feeds the bus of its strongest post-fader send. Every other send is unheard.
void routeSends(std::span<const TrackLines> tracks, std::span<ProjectStrip> strips);

} // namespace poise::reaper
