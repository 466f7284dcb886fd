#include "models/auditory/inhibition.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/auditory/inhibition.cpp"
#include <hwy/foreach_target.h>

#include "models/auditory/pack_math.h"

HWY_BEFORE_NAMESPACE();
namespace poise::HWY_NAMESPACE {
namespace {

HWY_INLINE Vec inhibited(Vec specific, Vec ownEar, Vec otherEar) {
    const Vec decay = expOf(hn::Neg(otherEar / ownEar));
    const Vec sech = (decay + decay) / hn::MulAdd(decay, decay, all(1.0F));
    constexpr float withEqualEars = 0.75F;
    return specific * (all(1.0F) + powOf(sech, all(1.5978F))) * all(0.5F / withEqualEars);
}

void inhibit(std::span<const Pack> smoothLeft, const Pack* smoothRight, Pack* left, Pack* right) {
    for (std::size_t i = 0; i < smoothLeft.size(); ++i) {
        for (std::size_t lane = 0; lane < Pack::lanes; lane += lanes) {
            const Vec l = hn::Max(load(smoothLeft[i], lane), all(1e-12F));
            const Vec r = hn::Max(load(smoothRight[i], lane), all(1e-12F));
            store(inhibited(load(left[i], lane), l, r), left[i], lane);
            store(inhibited(load(right[i], lane), r, l), right[i], lane);
        }
    }
}

} // namespace
} // namespace poise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace poise {

HWY_EXPORT(inhibit);

BinauralInhibition::BinauralInhibition(const CamGrid& grid, double reachCams)
    : smoothing_(grid.cams.size(), grid.cams.size(),
                 [&](std::size_t i, std::size_t k) {
                     const double cams = std::abs(grid.cams[i] - grid.cams[k]);
                     return cams < reachCams + 1e-6 ? std::exp(-std::pow(0.08 * cams, 2.0)) : 0.0;
                 }),
      smoothLeft_(grid.cams.size()), smoothRight_(grid.cams.size()) {}

void BinauralInhibition::apply(Pack* left, Pack* right) noexcept {
    smoothing_.apply(left, smoothLeft_.data());
    smoothing_.apply(right, smoothRight_.data());
    HWY_DYNAMIC_DISPATCH(inhibit)(smoothLeft_, smoothRight_.data(), left, right);
}

} // namespace poise
#endif
