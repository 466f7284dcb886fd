#include "engine/project/reaper/pan_law.h"

#include "engine/project/reaper/curves.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace poise::reaper {
namespace {

using std::numbers::pi;
using std::numbers::sqrt2;

/// The gains of the side that is panned to, and of the other, at a distance from 0 to 1 from the centre.
std::array<double, 2> nearAndFar(const PanLaw& law, double centre, double distance) {
    if (law.mode == PanLaw::oldBalance) {
        const double near = std::lerp(centre, 1.0, std::sqrt(distance / (2.0 - distance)));
        return {near, near * (1.0 - distance)};
    }
    const double angle = (1.0 + distance) * pi / 4.0;
    const double size = std::lerp(sqrt2 * centre, 1.0, (1.0 / std::cos(distance * pi / 4.0) - 1.0) / (sqrt2 - 1.0));
    // The hybrid taper goes over from the sine at -3 dB to the straight line at 0 dB. At -6 dB, every taper is
    // straight.
    double straight = std::clamp((sqrt2 * centre - 1.0) / (sqrt2 - 1.0), 0.0, 1.0);
    if (law.taper == PanLaw::sine) straight = 0.0;
    if (law.taper == PanLaw::linear || std::abs(centre - 0.5) < 0.002) straight = 1.0;
    return {std::lerp(size * std::sin(angle), std::lerp(centre, 1.0, distance), straight),
            std::lerp(size * std::cos(angle), centre * (1.0 - distance), straight)};
}

} // namespace

PanLaw PanLaw::overriddenBy(double ownCentreGain, const Line& ownMode, const Line& ownTaper) const {
    const auto choose = [](const Line& own, std::int64_t otherwise) {
        return own.whole(1, -1) < 0 ? otherwise : own.whole(1, -1);
    };
    return {ownCentreGain > 0.0 ? ownCentreGain : centreGain, choose(ownMode, mode), choose(ownTaper, taper)};
}

std::array<double, 2> PanLaw::gainsAt(double pan) const {
    const double raise = std::max(centreGain, 1.0);
    const double centre = std::min(centreGain, 1.0 / centreGain);
    if (pan == 0.0) return {raise * centre, raise * centre};
    const auto gains = nearAndFar(*this, centre, std::min(std::abs(pan), 1.0));
    return {raise * gains[pan < 0.0 ? 0 : 1], raise * gains[pan < 0.0 ? 1 : 0]};
}

StereoMatrix PanLaw::matrixAt(double pan, double width) const {
    const double kept = (1.0 + std::clamp(width, -1.0, 1.0)) / 2.0;
    StereoMatrix matrix{{{kept, 1.0 - kept}, {1.0 - kept, kept}}};
    if (mode == stereoPan) { // The far input moves over to the near side, where a balance would only turn it down.
        const double distance = std::min(std::abs(pan), 1.0);
        const double share = distance / (centreGain == 1.0 ? 2.0 : 1.0 + distance);
        auto& near = matrix[pan < 0.0 ? 0 : 1];
        near = {std::lerp(near[0], near[1], share), std::lerp(near[1], near[0], share)};
    }
    const auto sides = gainsAt(pan);
    for (std::size_t side = 0; side < 2; ++side)
        for (double& gain : matrix[side]) gain *= sides[side];
    return matrix;
}

StereoGains PanLaw::gainsOf(double pan, const Line& envelope, double width) const {
    if (!isActive(envelope)) return fixedPan(matrixAt(pan, width));
    // In an envelope, 1 is left.
    return movingPan(curveOf(envelope), [&](double value) { return matrixAt(pan - value, width); });
}

} // namespace poise::reaper
