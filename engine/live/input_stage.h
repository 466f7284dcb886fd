#pragma once

#include "engine/live/core_types.h"
#include "engine/live/line_filter.h"
#include "models/dsp/filtered_power.h"
#include "models/dsp/smoothing.h"

namespace poise {

/// One channel over a short time.
struct Sound {
    double weightedPower = 0.0; ///< As in BS.1770: 10 log10 of it is in LUFS.
    double power = 0.0;         ///< Unweighted: the mean of its lines.
    double peak = 0.0;
};

/// A channel's input stage, which keeps a clean copy of the frame that is coming in, and measures it. NaN and infinity
/// become silence, and a DC offset is taken off once it is large enough to be a fault. Unless it has a
/// high-pass filter, healthy audio is copied exactly.
class InputStage {
public:
    /// `measure` will be called `stepRateHz` times a second.
    InputStage(const CoreSetup& setup, const Controls& controls, double stepRateHz);

    /// Call it between frames.
    void control(const Controls& controls) noexcept;

    /// Copies `count` samples of each line from `first` in the block to `at` in the frame, and returns the copy.
    AudioBlock take(const AudioBlock& block, std::size_t first, std::size_t count, std::size_t at) noexcept;

    /// Each channel's sound in this part of the frame.
    std::span<const Sound> measure(std::size_t first, std::size_t count) noexcept;

    AudioBlock frame(std::size_t length) const noexcept { return frame_.block(length); }

private:
    struct Line {
        std::size_t channel;
        double shareOfChannel;
        MovingAverage mean, smoothMean, offset;
    };

    bool removesOffsets_;
    double calibration_;
    std::vector<Line> lines_;
    std::vector<LineFilter> filters_;
    AudioBuffer frame_;
    std::vector<const float*> taken_;
    FilteredPower weighting_;
    std::vector<Sound> sounds_;
};

std::size_t linesOf(const CoreSetup& setup) noexcept;

} // namespace poise
