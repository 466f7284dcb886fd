#include "engine/project/ardour/mixer_laws.h"

#include <algorithm>
#include <cmath>

namespace poise::ardour {

std::array<double, 2> monoPanGains(double azimuth) {
    // Each side follows the parabola through silence, -3 dB at the centre and full level.
    const double bulge = 4.0 * std::pow(10.0, -3.0 / 20.0) - 2.0;
    const double lift = bulge * azimuth * (1.0 - azimuth);
    return {1.0 - azimuth + lift, azimuth + lift};
}

std::array<double, 2> balanceGains(double azimuth) {
    return {std::min(1.0, 2.0 * (1.0 - azimuth)), std::min(1.0, 2.0 * azimuth)};
}

StereoMatrix widthPanGains(double azimuth, double width) {
    const auto left = monoPanGains(std::clamp(azimuth - width / 2.0, 0.0, 1.0));
    const auto right = monoPanGains(std::clamp(azimuth + width / 2.0, 0.0, 1.0));
    return {{{left[0], right[0]}, {left[1], right[1]}}};
}

} // namespace poise::ardour
