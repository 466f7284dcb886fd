#pragma once

#include "engine/automation/static_mix.h"

namespace poise {

/// One microphone of a panel or a podcast.
struct Talker {
    std::size_t track = 0;
    HopSeries powers{};          ///< Over the talker's usual power.
    double gate = 0.0;           ///< On that scale. What lies under it is the room's noise.
    bool isSpare = false;        ///< See `PanelMicrophone`.
    HopMask speaks{};            ///< This is the talker's own voice.
    HopMask speaksAlone{};       ///< And nobody talks over it.
    GainCurve level{{0.0, 1.0}}; ///< Its fader before gain sharing, as a factor on the static gain.
    HopSeries spillCut{};        ///< A factor on its claim to a share while it has only the spill of another talker.
    HopSeries overlapPowers{};   ///< Its powers, smoothed, while its talker and another speak at once. Otherwise zero.
};

/// Finds when each talker speaks, and the moves that keep each at their static loudness as they drift. Silent and muted
/// microphones are left out.
std::vector<Talker> levelTalkers(const StaticMix& mix, Warnings& warnings);

} // namespace poise
