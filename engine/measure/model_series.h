#pragma once

#include "engine/session/model_choice.h"

namespace poise {

inline double secondsAt(const FrameTiming& timing, std::size_t frame) noexcept {
    return timing.firstSeconds + static_cast<double>(frame) / timing.rateHz;
}

/// What a model reads of one sound, frame by frame.
struct ModelSeries {
    FrameTiming timing{};
    std::vector<Loudness> frames{};
    std::vector<double> runningGlobal{}; ///< A magnitude, as those of the frames are.

    std::vector<double> patternHz{};
    std::vector<float> specificLoudness{}; ///< For each frame and each ear, a value for each of those frequencies.

    /// Adds those of the model's latest frame.
    void addPatterns(const LoudnessModel& model, std::size_t track);

    /// Finds the running global loudness. `framePowers` are the sound's own, one every 10 ms.
    void finish(std::span<const float> framePowers);
};

/// The frequencies that a model's patterns tell of. Throws a `UsageError` if it has none.
std::vector<double> patternFrequenciesHz(const LoudnessModel& model);

} // namespace poise
