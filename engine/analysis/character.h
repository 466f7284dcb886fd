#pragma once

#include "engine/analysis/activity.h"

namespace poise {

/// What kind of sound a track makes while it plays. Neither figure depends on its level.
struct Character {
    /// Its plain power over its K-weighted power: -3.3 for hiss, 0 at 1 kHz, about 1.5 for a drum kit, and 4.6 at
    /// 50 Hz.
    double lowEndDb = 0.0;

    /// The RMS of its frames' powers over their mean, within each block: 0 for a held note, 3 for a sound that fills
    /// a quarter of the time, and about 6 for claps.
    double staccatoDb = 0.0;
};

/// Empty for a silent track, or if its features have no frames.
std::optional<Character> characterOf(const TrackFeatures& track, const Activity& activity);

} // namespace poise
