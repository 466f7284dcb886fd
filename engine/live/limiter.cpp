#include "engine/live/limiter.h"

#include "models/dsp/decibels.h"
#include "models/dsp/smoothing.h"
#include "models/dsp/vector_ops.h"

#include <algorithm>

namespace poise {
namespace {

/// The gain is flat for this many samples on each side of a peak, which is as far as its interpolation much depends on.
constexpr std::size_t flatSamples = 8;

const auto meterMargin = static_cast<float>(dbToAmplitude(-meterMarginDb));

} // namespace

Limiter::Limiter(int sampleRateHz, bool lookAhead)
    : approach_(lookAhead ? static_cast<std::size_t>(std::ceil(0.0015 * sampleRateHz)) : 0),
      latency_(lookAhead ? taps / 2 + flatSamples + approach_ - 1 : 0),
      holdSamples_(static_cast<std::size_t>(0.025 * sampleRateHz)), // Half a wave of 20 Hz.
      release_(smoothingStep(0.06, sampleRateHz)), delays_{DelayLine(latency_), DelayLine(latency_)},
      allowances_(approach_ + 2 * flatSamples + 1, 1.0F), lowest_(approach_, 1.0F),
      samplesSinceLimited_(2 * allowances_.size()) {
    peakBetweenSamples(windows_[0].data()); // Its table is made on first use.
}

float Limiter::process(StereoSample& sample, float ceiling) noexcept {
    const float ahead = approach_ > 0 ? smoothAhead(truePeakAllowance(sample, ceiling)) : 1.0F;
    for (std::size_t side = 0; side < 2; ++side) sample[side] = delays_[side](sample[side]);

    const float peak = std::max(std::abs(sample[0]), std::abs(sample[1]));
    const float gain = holdAndRelease(std::min(ahead, peak > ceiling ? ceiling / peak : 1.0F));
    for (float& side : sample) side = std::clamp(side * gain, -ceiling, ceiling); // The product may round up.
    return gain;
}

float Limiter::holdAndRelease(float allowed) noexcept {
    if (holdLeft_ > 0)
        --holdLeft_;
    else
        gain_ = std::min(1.0, gain_ + release_ * (1.0001 - gain_)); // It aims past 1, so as to get there.

    if (allowed < gain_) {
        gain_ = allowed;
        holdLeft_ = holdSamples_;
    }
    return static_cast<float>(gain_);
}

/// The gain that the signal allows half a window ago.
float Limiter::truePeakAllowance(const StereoSample& sample, float ceiling) noexcept {
    const std::size_t slot = samples_++ % taps;
    ++samplesSinceLoud_;
    for (std::size_t side = 0; side < 2; ++side) {
        windows_[side][slot] = windows_[side][slot + taps] = sample[side];
        // No interpolated value is three times the samples that it is made from.
        if (3.0F * std::abs(sample[side]) > ceiling) samplesSinceLoud_ = 0;
    }
    if (samplesSinceLoud_ >= taps) return 1.0F;

    const float peak = std::max(peakBetweenSamples(&windows_[0][slot + 1]), peakBetweenSamples(&windows_[1][slot + 1]));
    return peak > meterMargin * ceiling ? meterMargin * ceiling / peak : 1.0F;
}

/// The mean of a running minimum is a ramp that has reached each allowance by the time that it is due.
float Limiter::smoothAhead(float allowed) noexcept {
    samplesSinceLimited_ = allowed < 1.0F ? 0 : samplesSinceLimited_ + 1;
    if (samplesSinceLimited_ > 2 * allowances_.size()) return 1.0F;
    allowances_[samples_ % allowances_.size()] = allowed;
    lowest_[samples_ % approach_] = std::ranges::min(allowances_);
    return sumOf(lowest_) / static_cast<float>(approach_);
}

} // namespace poise
