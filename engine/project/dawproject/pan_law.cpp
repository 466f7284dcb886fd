#include "engine/project/dawproject/pan_law.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace poise::dawproject {

PanLaw PanLaw::ofApplication(std::string_view name) {
    const auto mentions = [name](std::string_view word) { return name.find(word) != std::string_view::npos; };
    if (mentions("Cubase") || mentions("Nuendo"))
        return {.pansMonoWithConstantPower = true, .monoFileGain = 1.0 / std::numbers::sqrt2};
    return {.pansMonoWithConstantPower = mentions("Studio One")};
}

StereoMatrix PanLaw::monoGainsAt(double position) const {
    const auto sideGain = [this](double towards) {
        return pansMonoWithConstantPower ? std::sin((1.0 + towards) * std::numbers::pi / 4.0)
                                         : std::min(1.0, 1.0 + towards);
    };
    return foldedGains(sideGain(-position), sideGain(position));
}

StereoMatrix balanceGainsAt(double position) {
    return sideGains(std::min(1.0, 1.0 - position), std::min(1.0, 1.0 + position));
}

StereoMatrix foldedGains(double left, double right) {
    return {{{left / 2.0, left / 2.0}, {right / 2.0, right / 2.0}}};
}

} // namespace poise::dawproject
