#pragma once

#include "engine/guess/frames.h"

namespace poise::guess {

/// What sets music apart from speech in a passage. Loud frames count most, so pauses and faint bleed do not.
struct MusicCues {
    float loudSeconds = 0.0F;
    float steadiness = 0.0F;     ///< The correlation of the partials above 500 Hz with those 160 ms later.
    float noteChange = 0.0F;     ///< The same for all partials and 80 ms, less those that never change.
    float beat = 0.0F;           ///< The highest autocorrelation of the onsets, from 0.3 to 2 s.
    float bassBels = 0.0F;       ///< The share of the power that lies below 95 Hz, from -3 to 0.
    float glideOfPitched = 0.0F; ///< The share of the pitched frames in which the pitch glides, as that of speech does.
    float glideOfLoud = 0.0F;    ///< The same frames, as a share of all that are loud.
    float syllableDepthDb = 0.0F; ///< How far the level of the vowels' band moves at the rate of syllables.
};

/// There must be more than 2 s of frames.
MusicCues musicCuesOf(const std::vector<Frame>& frames);

} // namespace poise::guess
