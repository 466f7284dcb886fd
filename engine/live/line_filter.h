#pragma once

#include "models/dsp/high_pass.h"

#include <optional>
#include <vector>

namespace poise {

/// The high-pass filter of one line, whose cutoff may change while it plays. It then fades from the old filter to the
/// new one. Only the constructor allocates.
class LineFilter {
public:
    /// A cutoff of zero is no filter.
    LineFilter(double cutoffHz, int sampleRateHz, std::size_t mostSamples);

    /// Call it between frames. A change waits until the one before is complete.
    void setCutoff(double hz) noexcept;

    /// In place.
    void process(std::span<float> samples) noexcept;

private:
    std::optional<HighPass> filterFor(double hz) const noexcept;

    int sampleRateHz_;
    double cutoffHz_;
    std::size_t fadeSamples_, fadeLeft_ = 0;
    std::optional<HighPass> filter_, earlier_;
    std::vector<float> earlierOutput_;
};

} // namespace poise
