#include "models/auditory/chen_cochlea.h"

#include "models/dsp/decibels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/auditory/chen_cochlea.cpp"
#include <hwy/foreach_target.h>

#include "models/auditory/pack_math.h"

HWY_BEFORE_NAMESPACE();
namespace poise::HWY_NAMESPACE {
namespace {

/// 3.66 and 3.67, as a factor on power.
HWY_INLINE Vec activeGain(const ChenCochlea::Filter& filter, Vec passiveOutput) {
    const Vec level = decibelsOf(passiveOutput);
    const Vec sigmoid = all(1.0F) / (all(1.0F) + expOf(all(-0.05F) * (level - all(100.0F - filter.mostGainDb))));
    const Vec excess = hn::Max(level - all(30.0F), all(0.0F));
    const Vec gainDb = all(filter.mostGainDb) * (all(1.0F + filter.offset) - sigmoid) - all(0.003F) * excess * excess;
    return expOf(all(0.23025851F) * gainDb);
}

/// On entry `excitation` holds the passive filters' outputs and `specific` the active ones', at unit gain.
void amplifyAndMask(std::span<const ChenCochlea::Filter> filters, std::size_t sources, Pack* excitation,
                    Pack* specific) {
    constexpr float sonesPerCam = 1.53e-8F;
    const std::size_t end = sources * filters.size();
    for (std::size_t i = 0; i < filters.size(); ++i) {
        for (std::size_t lane = 0; lane < Pack::lanes; lane += lanes) {
            Vec passive = all(0.0F);
            for (std::size_t at = i; at < end; at += filters.size()) passive = passive + load(excitation[at], lane);
            const Vec gain = activeGain(filters[i], passive);

            Vec total = all(0.0F);
            for (std::size_t at = i; at < end; at += filters.size()) {
                const Vec e = hn::MulAdd(gain, load(specific[at], lane), load(excitation[at], lane));
                store(e, excitation[at], lane);
                total = total + e;
            }
            for (std::size_t at = i; at < end; at += filters.size()) {
                const Vec e = load(excitation[at], lane);
                const Vec unmasked = hn::NegMulAdd(all(filters[i].maskingRatio), total - e, e); // 3.81
                store(all(sonesPerCam) * hn::Max(unmasked, all(0.0F)), specific[at], lane);
            }
        }
    }
}

} // namespace
} // namespace poise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace poise {

HWY_EXPORT(amplifyAndMask);

ChenCochlea::ChenCochlea(std::span<const Component> components, CamGrid grid)
    : Cochlea(std::move(grid)), components_(components.size()),
      passive_(this->grid().cams.size(), components_,
               [&](std::size_t i, std::size_t k) {
                   const double hz = hzOfCam(this->grid().cams[i]);
                   return roexWeight(hz, components[k].hz, hz / (0.108 * hz + 2.33), 15.6); // 3.64
               }),
      active_(this->grid().cams.size(), components_, [&](std::size_t i, std::size_t k) {
          const double hz = hzOfCam(this->grid().cams[i]);
          return roexWeight(hz, components[k].hz, hz / (0.027 * hz + 5.44), 27.9); // 3.70
      }) {
    for (const double cam : this->grid().cams) {
        const double hz = hzOfCam(cam);
        const double mostGainDb = hz / (0.0191 * hz + 1.1);
        const double maskingDb = 6.51 * std::pow(1.37 * std::log10(0.00437 * hz + 1.0) - 1.0, 2.0) - 1.93;
        filters_.push_back({static_cast<float>(mostGainDb),
                            static_cast<float>(1.0 / (1.0 + std::exp(0.05 * (100.0 - mostGainDb)))),
                            static_cast<float>(dbToPower(maskingDb))});
    }
}

void ChenCochlea::hear(std::span<const Pack> spectra, Pack* excitation, Pack* specificLoudness) noexcept {
    const std::size_t sources = spectra.size() / components_;
    for (std::size_t source = 0; source < sources; ++source) {
        passive_.apply(&spectra[source * components_], excitation + source * filters_.size());
        active_.apply(&spectra[source * components_], specificLoudness + source * filters_.size());
    }
    HWY_DYNAMIC_DISPATCH(amplifyAndMask)(filters_, sources, excitation, specificLoudness);
}

} // namespace poise
#endif
