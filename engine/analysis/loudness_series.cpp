#include "engine/analysis/loudness_series.h"

#include "engine/analysis/activity.h"
#include "engine/support/statistics.h"
#include "models/dsp/frame_clock.h"
#include "models/global_loudness.h"

#include <numeric>

namespace poise {

SoundingGate::SoundingGate(std::span<const float> framePowers, std::span<const float> blockPowers)
    : open_(adaptiveGate(framePowers)) {
    if (blockPowers.empty()) return;
    // The adaptive gate opens on any sound that lasts a few seconds, hiss and bleed too. This floor keeps those out.
    const double floor = backgroundCeiling(blockPowers);
    for (std::size_t frame = 0; frame < open_->size(); ++frame) {
        const std::size_t end = std::min(frame / framesPerHop + 1, blockPowers.size());
        const auto covering = blockPowers.first(end).last(std::min(end, hopsPerBlock));
        if (std::ranges::max(covering) <= floor) (*open_)[frame] = false;
    }
}

bool SoundingGate::isOpen(const FrameTiming& timing, std::size_t frame) const noexcept {
    const auto at = static_cast<std::size_t>(static_cast<double>(frame * FrameClock::framesPerSecond) / timing.rateHz);
    return !open_ || (at < open_->size() && (*open_)[at]);
}

double globalLoudness(const LoudnessSeries& series, const FrameTiming& timing, const SoundingGate& gate,
                      Descriptor descriptor) {
    if (series.shortTerm.empty()) return 0.0;
    if (descriptor == Descriptor::peakShortTerm) return std::ranges::max(series.shortTerm);
    if (descriptor == Descriptor::maxLongTerm) return std::ranges::max(series.longTerm);
    if (descriptor == Descriptor::meanLongTerm)
        return std::accumulate(series.longTerm.begin(), series.longTerm.end(), 0.0) /
               static_cast<double>(series.longTerm.size());

    std::vector<float> sounding;
    for (std::size_t frame = 0; frame < series.shortTerm.size(); ++frame)
        if (gate.isOpen(timing, frame)) sounding.push_back(series.shortTerm[frame]);
    if (descriptor == Descriptor::gatedPercentile || sounding.empty()) return gatedPercentile(sounding);

    std::vector<double> values(sounding.begin(), sounding.end());
    if (descriptor == Descriptor::powerMean) {
        for (double& value : values) value = std::sqrt(value * std::sqrt(value));
        return std::pow(statistics::mean(values), 4.0 / 3.0);
    }
    if (descriptor == Descriptor::percentile95) return statistics::quantile(values, 0.95);
    return statistics::quantile(values, descriptor == Descriptor::percentile50 ? 0.5 : 0.75);
}

} // namespace poise
