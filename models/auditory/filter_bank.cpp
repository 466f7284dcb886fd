#include "models/auditory/filter_bank.h"

#include "models/auditory/cam_scale.h"

#include <span>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/auditory/filter_bank.cpp"
#include <hwy/foreach_target.h>

#include "models/auditory/pack_math.h"

HWY_BEFORE_NAMESPACE();
namespace poise::HWY_NAMESPACE {
namespace {

void applyRows(std::span<const FilterBank::Row> rows, const Pack* in, Pack* out) {
    for (std::size_t i = 0; i < rows.size(); ++i) {
        const float* weights = rows[i].weights.data();
        const auto weight = [weights](std::size_t k) HWY_ATTR { return all(weights[k]); };
        for (std::size_t lane = 0; lane < Pack::lanes; lane += lanes)
            store(weightedSum(in + rows[i].first, rows[i].weights.size(), lane, weight), out[i], lane);
    }
}

} // namespace
} // namespace poise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace poise {

HWY_EXPORT(applyRows);

FilterBank::FilterBank(std::size_t filters, std::size_t inputs,
                       const std::function<double(std::size_t, std::size_t)>& weight)
    : rows_(filters) {
    constexpr double negligible = 1e-14; // Takes 140 dB SPL to the threshold of hearing.
    for (std::size_t filter = 0; filter < filters; ++filter) {
        Row& row = rows_[filter];
        for (std::size_t input = 0; input < inputs; ++input) {
            const double value = weight(filter, input);
            if (value < negligible) continue;
            if (row.weights.empty()) row.first = input;
            row.weights.resize(input - row.first);
            row.weights.push_back(static_cast<float>(value));
        }
    }
}

void FilterBank::apply(const Pack* in, Pack* out) const noexcept {
    HWY_DYNAMIC_DISPATCH(applyRows)(rows_, in, out);
}

double roexWeight(double centreHz, double hz, double lowerSlope, double upperSlope, double reach) noexcept {
    const double distance = (hz - centreHz) / centreHz;
    if (distance > reach) return 0.0;
    return roex(distance < 0.0 ? -distance * lowerSlope : distance * upperSlope);
}

} // namespace poise
#endif
