#pragma once

#include "engine/guess/passages.h"

#include <functional>

/// Tells speech from music, in a few excerpts. A sound may be clearly neither. docs/guessing.md gives the method.
namespace poise::guess {

struct HeardTrack {
    std::function<std::unique_ptr<AudioReader>()> open; ///< As mono or stereo, at `rateHz`.
    std::span<const float> blockPowers;                 ///< Ten a second, from the start of what `open` gives.
    double playingThreshold = 0.0;                      ///< It plays in the blocks that are above this.
};

/// At least half of it is music, and hardly any is speech.
bool soundsLikeMusic(const HeardTrack& track);

/// At least half of it is speech, and hardly any is music.
bool soundsLikeSpeech(const HeardTrack& track);

} // namespace poise::guess
