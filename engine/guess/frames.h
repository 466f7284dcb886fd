#pragma once

#include "engine/guess/passages.h"

#include <Eigen/Core>

#include <algorithm>
#include <cmath>

namespace poise::guess {

inline constexpr int framesPerSecond = 50;
inline constexpr int bandCount = 18;

struct Pitch {
    float octaves = 0.0F; ///< Above 200 Hz.
    float clarity = 0.0F; ///< From 0 for noise to 1 for a periodic sound.
};

/// In semitones. An octave counts as no change, since it is most often an error of measurement.
inline float interval(const Pitch& from, const Pitch& to) {
    const float octaves = to.octaves - from.octaves;
    return 12.0F * (octaves - std::round(octaves));
}

/// From 0 at `low` to 1 at `high`.
inline float rampBetween(float value, float low, float high) {
    return std::clamp((value - low) / (high - low), 0.0F, 1.0F);
}

/// What is measured around one moment of a passage. Powers are relative to the passage's loud frames.
struct Frame {
    float power = 0.0F;
    Eigen::Array<float, bandCount, 1> bandPowers;
    Eigen::ArrayXf ripple; ///< The spectrum with its envelope taken out, at unit length: where the partials are.
    Pitch pitch;           ///< From 70 to 1100 Hz.
    Pitch lowPitch;        ///< From 30 to 250 Hz, over a longer time.
    float crest = 1.0F;    ///< The peak of the first difference over its RMS, which a sharp attack raises.
};

std::vector<Frame> measureFrames(const Passage& passage);

} // namespace poise::guess
