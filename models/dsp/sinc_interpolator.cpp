#include "models/dsp/sinc_interpolator.h"

#include <cmath>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/dsp/sinc_interpolator.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace poise::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// Makes one vector of output. Four chains hide the latency of the multiply-add.
template <class Tag>
HWY_INLINE void interpolateVector(Tag d, const float* weights, const float* in, float* out) {
    const auto add = [=](std::size_t tap, auto sum)
                         HWY_ATTR { return hn::MulAdd(hn::Set(d, weights[tap]), hn::LoadU(d, in + tap), sum); };
    auto first = hn::Zero(d);
    auto second = first;
    auto third = first;
    auto fourth = first;
    for (std::size_t tap = 0; tap < SincInterpolator::taps; tap += 4) {
        first = add(tap, first);
        second = add(tap + 1, second);
        third = add(tap + 2, third);
        fourth = add(tap + 3, fourth);
    }
    hn::StoreU(hn::Add(hn::Add(first, second), hn::Add(third, fourth)), d, out);
}

void interpolateKernel(const float* weights, const float* in, std::span<float> out) {
    constexpr hn::ScalableTag<float> vector;
    constexpr std::size_t width = hn::MaxLanes(vector);
    std::size_t i = 0;
    for (; i + width <= out.size(); i += width) interpolateVector(vector, weights, in + i, &out[i]);
    for (; i < out.size(); ++i) interpolateVector(hn::CappedTag<float, 1>(), weights, in + i, &out[i]);
}

} // namespace
} // namespace poise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace poise {

HWY_EXPORT(interpolateKernel);

SincInterpolator::SincInterpolator(double fraction) noexcept {
    for (std::size_t tap = 0; tap < taps; ++tap) {
        const double angle = std::numbers::pi * (static_cast<double>(tap) - centre - fraction);
        const double window = 0.42 + 0.5 * std::cos(2.0 * angle / taps) + 0.08 * std::cos(4.0 * angle / taps);
        weights_[tap] = static_cast<float>(angle == 0.0 ? 1.0 : window * std::sin(angle) / angle);
    }
}

void SincInterpolator::process(const float* in, std::span<float> out) const noexcept {
    HWY_DYNAMIC_DISPATCH(interpolateKernel)(weights_.data(), in, out);
}

} // namespace poise
#endif
