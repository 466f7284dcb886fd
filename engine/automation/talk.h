#pragma once

#include "engine/automation/static_mix.h"

namespace poise {

/// One voice of a panel or a podcast.
struct Talker {
    std::vector<std::size_t> tracks; ///< Its microphones, of which there is usually one.
    HopSeries powers{};              ///< Over the talker's usual power.
    double gate = 0.0;               ///< On that scale. What lies under it is the room's noise.
    HopMask speaksAlone{};           ///< This is the talker's own voice, and nobody talks over it.
    bool isSpare = false;            ///< Nobody talks into it.
    GainCurve level{{0.0, 1.0}};     ///< Its fader before gain sharing, as a factor on the static gain.
    double sumGain = 1.0;            ///< It brings the sum of its microphones to the loudness of the main one.

    std::size_t mainTrack() const noexcept { return tracks.front(); }
};

/// Finds when each talker speaks, and the moves that keep each at their static loudness as they drift. Silent and muted
/// microphones are left out.
std::vector<Talker> levelTalkers(const StaticMix& mix, Warnings& warnings);

} // namespace poise
