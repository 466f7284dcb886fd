#pragma once

#include "models/dsp/delay_line.h"
#include "models/dsp/true_peak.h"

namespace poise {

/// One sample of each side. A mono signal leaves the right at zero.
using StereoSample = std::array<float, 2>;

/// A limiter that keeps every sample under a ceiling, and leaves all else exactly as it is. Only the constructor
/// allocates.
///
/// With no look-ahead its gain drops within the sample that would pass, which distorts that one wave. With it, the
/// gain comes down smoothly beforehand, and the peaks between samples are held under the ceiling too.
class Limiter {
public:
    Limiter(int sampleRateHz, bool lookAhead);

    std::size_t latencySamples() const noexcept { return latency_; }

    /// Whether samples under the ceiling may bypass it: they would come out as they are, and leave no trace.
    bool idle() const noexcept { return latency_ == 0 && gain_ == 1.0; }

    /// Replaces the sample by the next of the output, and returns the gain that this had.
    float process(StereoSample& sample, float ceiling) noexcept;

private:
    static constexpr std::size_t taps = TruePeakMeter::taps;

    float holdAndRelease(float allowed) noexcept;
    float truePeakAllowance(const StereoSample& sample, float ceiling) noexcept;
    float smoothAhead(float allowed) noexcept;

    std::size_t approach_, latency_, holdSamples_;
    double release_;
    double gain_ = 1.0;
    std::size_t holdLeft_ = 0;

    std::array<DelayLine, 2> delays_;
    std::array<std::array<float, 2 * taps>, 2> windows_{}; ///< Rings, each held twice over so as to be contiguous.
    std::vector<float> allowances_, lowest_;
    std::size_t samples_ = 0, samplesSinceLoud_ = taps, samplesSinceLimited_;
};

} // namespace poise
