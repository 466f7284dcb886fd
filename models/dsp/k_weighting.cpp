#include "models/dsp/k_weighting.h"

#include <algorithm>
#include <cmath>

namespace poise {
namespace {

// ITU-R BS.1770-5, Tables 1 and 2.
constexpr double standardRateHz = 48000.0;
constexpr Biquad standardShelf{1.53512485958697, -2.69169618940638, 1.19839281085285, -1.69065929318241,
                               0.73248077421585};
constexpr Biquad standardHighPass{1.0, -2.0, 1.0, -1.99004745483398, 0.99007225036621};

/// Moves a complex pair of poles so that they ring at the same frequency, for the same time, at another rate.
Biquad withPolesAt(double rateHz, Biquad filter) {
    const auto pole = (-filter.a1 + std::sqrt(std::complex(filter.a1 * filter.a1 - 4.0 * filter.a2))) / 2.0;
    const auto moved = std::pow(pole, standardRateHz / rateHz);
    filter.a1 = -2.0 * moved.real();
    filter.a2 = std::norm(moved);
    return filter;
}

} // namespace

Weighting kWeighting(int sampleRateHz) noexcept {
    const double rateHz = sampleRateHz;
    Biquad shelf = withPolesAt(rateHz, standardShelf);
    const Biquad highPass = withPolesAt(rateHz, standardHighPass);

    // The squared magnitude that the shelf's numerator needs at `hz`, for the two stages to match the standard.
    const Biquad poles{1.0, 0.0, 0.0, shelf.a1, shelf.a2};
    const auto wanted = [&](double hz) {
        const double at = std::min(hz / standardRateHz, 0.5);
        return standardShelf.powerGain(at) * standardHighPass.powerGain(at) /
               (highPass.powerGain(hz / rateHz) * poles.powerGain(hz / rateHz));
    };

    // With p = sin²(πf/fs), a numerator's squared magnitude is dc²(1 - p) + nyquist² p - 16 b0 b2 p(1 - p), so
    // three frequencies fix it. The middle one is the standard's calibration tone.
    const double middleHz = std::min(997.0, rateHz / 4.0);
    const double p = std::pow(std::sin(std::numbers::pi * middleHz / rateHz), 2.0);
    const double dc = std::sqrt(wanted(1.0));
    const double nyquist = std::sqrt(wanted(rateHz / 2.0));
    const double product = (dc * dc * (1.0 - p) + nyquist * nyquist * p - wanted(middleHz)) / (16.0 * p * (1.0 - p));
    const double sum = (dc + nyquist) / 2.0;
    shelf.b0 = (sum + std::sqrt(sum * sum - 4.0 * product)) / 2.0;
    shelf.b1 = (dc - nyquist) / 2.0;
    shelf.b2 = sum - shelf.b0;
    return {shelf, highPass};
}

} // namespace poise
