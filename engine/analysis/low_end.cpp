#include "engine/analysis/low_end.h"

namespace poise {

float powerAround(const LowEnd::Spectrum& spectrum, Eigen::Index bin) noexcept {
    return spectrum.segment<3>(bin - 1).sum();
}

float peakPowerAt(const LowEnd::Spectrum& spectrum, Eigen::Index bin) noexcept {
    constexpr Eigen::Index reach = 3; // Clear of the window's main lobe.
    constexpr float leastRise = 4.0F;
    if (bin < reach || bin + reach >= LowEnd::bins) return 0.0F;
    const float top = spectrum[bin];
    const bool isPeak = top > spectrum[bin - 1] && top >= spectrum[bin + 1] &&
                        top > leastRise * std::max(spectrum[bin - reach], spectrum[bin + reach]);
    return isPeak ? powerAround(spectrum, bin) : 0.0F;
}

float harmonicPowerOf(const LowEnd::Spectrum& spectrum, Eigen::Index bin) noexcept {
    const auto near = [&spectrum](Eigen::Index middle) {
        return std::max(
            {peakPowerAt(spectrum, middle - 1), peakPowerAt(spectrum, middle), peakPowerAt(spectrum, middle + 1)});
    };
    return std::min(near(2 * bin), near(3 * bin));
}

} // namespace poise
