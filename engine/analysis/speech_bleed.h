#pragma once

#include "engine/analysis/activity.h"
#include "engine/session/session.h"

namespace poise {

/// One microphone of a panel or a podcast.
struct PanelMicrophone {
    std::size_t track = 0;

    /// It has no talker of its own: nobody talks into it, or another microphone hears its talker better. Levelled like
    /// the rest, it would open for its neighbour's voice.
    bool isSpare = false;

    /// While its talker speaks, the power in each of the panel's microphones over that in this one. It is zero into
    /// itself, and from a spare. It is also zero into and from one that leads too seldom for its spill to be known.
    std::vector<double> spill{};
};

/// Finds how the talkers' microphones hear one another, and measures each talker's `activity` again, in their own
/// turns alone. The gate lets bleed in when that is not much more than 10 LU down. Silent microphones are left out.
std::vector<PanelMicrophone> findSpeechBleed(std::span<const Track> tracks, const SongFeatures& song,
                                             std::span<Activity> activity);

} // namespace poise
