#include "engine/live/line_filter.h"

#include <algorithm>
#include <cmath>

namespace poise {

LineFilter::LineFilter(double cutoffHz, int sampleRateHz, std::size_t mostSamples)
    : sampleRateHz_(sampleRateHz), cutoffHz_(cutoffHz),
      fadeSamples_(static_cast<std::size_t>(sampleRateHz) / 20), // 50 ms, in which the new filter also settles.
      filter_(filterFor(cutoffHz)), earlierOutput_(mostSamples) {}

std::optional<HighPass> LineFilter::filterFor(double hz) const noexcept {
    return hz > 0.0 ? std::optional(HighPass(hz, sampleRateHz_)) : std::nullopt;
}

void LineFilter::setCutoff(double hz) noexcept {
    if (hz == cutoffHz_ || fadeLeft_ > 0) return;
    cutoffHz_ = hz;
    earlier_ = filter_;
    filter_ = filterFor(hz);
    fadeLeft_ = fadeSamples_;
}

void LineFilter::process(std::span<float> samples) noexcept {
    const auto fading = std::span(earlierOutput_).first(std::min(samples.size(), fadeLeft_));
    std::copy_n(samples.begin(), fading.size(), fading.begin());
    if (filter_) filter_->process(samples);
    if (earlier_ && !fading.empty()) earlier_->process(fading);
    for (std::size_t i = 0; i < fading.size(); ++i)
        samples[i] =
            std::lerp(samples[i], fading[i], static_cast<float>(fadeLeft_--) / static_cast<float>(fadeSamples_));
}

} // namespace poise
