#include "models/dsp/true_peak.h"

#include "models/dsp/denormals.h"
#include "models/dsp/vector_ops.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/dsp/true_peak.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace poise::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// The largest magnitude among one stretch of outputs of one phase of the interpolator().
float phasePeak(const float* samples, const float* phase) {
    const hn::CappedTag<float, TruePeakMeter::stretch / 4> d;
    const std::size_t lanes = hn::Lanes(d);
    auto peak = hn::Zero(d);
    for (const float* x = samples; x < samples + TruePeakMeter::stretch; x += 4 * lanes) {
        auto y0 = hn::Zero(d);
        auto y1 = y0;
        auto y2 = y0;
        auto y3 = y0;
        for (std::size_t tap = 0; tap < TruePeakMeter::taps; ++tap) {
            const auto weight = hn::Set(d, phase[tap]);
            y0 = hn::MulAdd(weight, hn::LoadU(d, x + tap), y0);
            y1 = hn::MulAdd(weight, hn::LoadU(d, x + tap + lanes), y1);
            y2 = hn::MulAdd(weight, hn::LoadU(d, x + tap + 2 * lanes), y2);
            y3 = hn::MulAdd(weight, hn::LoadU(d, x + tap + 3 * lanes), y3);
        }
        peak = hn::Max(peak, hn::Max(hn::Max(hn::Abs(y0), hn::Abs(y1)), hn::Max(hn::Abs(y2), hn::Abs(y3))));
    }
    return hn::GetLane(hn::MaxOfLanes(d, peak));
}

} // namespace
} // namespace poise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace poise {
namespace {

HWY_EXPORT(phasePeak);

/// The modified Bessel function I0, which libc++ lacks, by its series: the sum over k of ((x / 2)^k / k!)^2.
double besselI0(double x) noexcept {
    double sum = 1.0;
    double term = 1.0;
    for (int k = 1; sum + term != sum; ++k) {
        term *= x * x / (4.0 * k * k);
        sum += term;
    }
    return sum;
}

/// A Kaiser-windowed sinc, by phases. Phase p gives the signal p/8 of a sample after the window's sample `centre`.
struct Interpolator {
    static constexpr std::size_t centre = TruePeakMeter::taps / 2 - 1;
    std::array<std::array<float, TruePeakMeter::taps>, TruePeakMeter::oversampling> phases{};
    float largestGain = 0.0F; ///< No output exceeds the window's peak by more than this factor.

    Interpolator() noexcept {
        constexpr double beta = 6.0;
        constexpr double reach = TruePeakMeter::taps / 2.0;
        for (std::size_t p = 1; p < phases.size(); ++p) {
            float gain = 0.0F;
            for (std::size_t tap = 0; tap < TruePeakMeter::taps; ++tap) {
                const double t =
                    static_cast<double>(tap) - centre - static_cast<double>(p) / TruePeakMeter::oversampling;
                const double window = besselI0(beta * std::sqrt(1.0 - t * t / (reach * reach))) / besselI0(beta);
                phases[p][tap] = static_cast<float>(window * std::sin(std::numbers::pi * t) / (std::numbers::pi * t));
                gain += std::abs(phases[p][tap]);
            }
            largestGain = std::max(largestGain, gain);
        }
    }
};

const Interpolator& interpolator() noexcept {
    static const Interpolator made;
    return made;
}

} // namespace

float peakBetweenSamples(const float* window) noexcept {
    float peak = std::abs(window[Interpolator::centre]);
    for (const auto& phase : std::span(interpolator().phases).subspan(1))
        peak = std::max(peak, std::abs(dot(phase, window)));
    return peak;
}

float truePeakOfStretch(const float* window, float least) noexcept {
    const auto peakAt = [window](std::size_t phase) {
        return HWY_DYNAMIC_DISPATCH(phasePeak)(window, interpolator().phases[phase].data());
    };
    const float nearby = peakOf({window, TruePeakMeter::taps - 1 + TruePeakMeter::stretch});
    if (nearby * interpolator().largestGain <= least) return least;

    // At twice the rate, a band-limited signal peaks at most 3 dB above its samples.
    constexpr std::size_t halfway = TruePeakMeter::oversampling / 2;
    const float coarse = std::max(nearby, peakAt(halfway));
    if (coarse * std::numbers::sqrt2_v<float> <= least) return least;

    float peak = std::max(least, coarse);
    for (std::size_t phase = 1; phase < TruePeakMeter::oversampling; ++phase)
        if (phase != halfway) peak = std::max(peak, peakAt(phase));
    return peak;
}

void TruePeakMeter::process(std::span<const float> samples) noexcept {
    samplePeak_ = std::max(samplePeak_, peakOf(samples));
    while (!samples.empty()) {
        const std::size_t count = std::min(samples.size(), window_.size() - filled_);
        std::copy_n(samples.begin(), count, &window_[filled_]);
        samples = samples.subspan(count);
        filled_ += count;
        if (filled_ == window_.size()) searchWindow();
    }
}

float TruePeakMeter::truePeak() const noexcept {
    TruePeakMeter ended = *this;
    ended.process(decltype(window_){});
    return std::max(ended.truePeak_, samplePeak_);
}

void TruePeakMeter::searchWindow() noexcept {
    const ScopedNoDenormals noDenormals;
    for (std::size_t start = 0; start + history < window_.size(); start += stretch)
        truePeak_ = truePeakOfStretch(&window_[start], truePeak_);
    std::copy(window_.end() - history, window_.end(), window_.begin());
    filled_ = history;
}

} // namespace poise
#endif
