#include "engine/live/howl_detector.h"

#include "models/dsp/vector_ops.h"

namespace poise {
namespace {

constexpr Eigen::Index lastBin = ChannelSpectra::bins - 1;

/// Of the strongest tone, to a fraction of a bin.
double strongestBin(const ChannelSpectra::Spectrum& spectrum) noexcept {
    const std::span all(spectrum.data(), ChannelSpectra::bins);
    const Eigen::Index peak = std::min(std::ranges::find(all, peakOf(all)) - all.begin(), lastBin);
    const float below = spectrum[std::max<Eigen::Index>(peak - 1, 0)];
    const float above = spectrum[std::min(peak + 1, lastBin)];
    return static_cast<double>(peak) + (above - below) / (below + spectrum[peak] + above);
}

} // namespace

float HowlDetector::powerAround(const Eigen::Ref<const ChannelSpectra::Spectrum>& spectrum, double bin) noexcept {
    return spectrum.segment<3>(std::clamp<Eigen::Index>(std::lround(bin), 1, lastBin - 1) - 1).sum();
}

double HowlDetector::levelDb(double bin, std::size_t age) const noexcept {
    const Eigen::Index column = (static_cast<Eigen::Index>(added_ - age) + history_.cols()) % history_.cols();
    return meterDb(powerAround(history_.col(column), bin));
}

std::optional<Howl> HowlDetector::add(const ChannelSpectra::Spectrum& spectrum, double usualDb) noexcept {
    history_.col(static_cast<Eigen::Index>(++added_) % history_.cols()) = spectrum;
    const std::size_t loudBefore = std::exchange(loudSteps_, 0);
    constexpr double faintestDb = -6.0; // From the usual level, as is the next.
    constexpr double loudDb = 9.0;
    const float power = spectrum.sum();
    if (meterDb(power) < usualDb + faintestDb) return std::nullopt;

    const double bin = strongestBin(spectrum);
    const double purity = powerAround(spectrum, bin) / power;
    const double aboveUsualDb = levelDb(bin, 0) - usualDb;
    constexpr double lowestBin = 3.5; // 65 Hz
    if (bin < lowestBin || purity < 0.5 || aboveUsualDb < faintestDb) return std::nullopt;
    if (const auto growth = growthDbPerSecond(bin)) return Howl{bin, growth};

    // A loop that is far over unity gain reaches a limiter too soon for its growth to be seen.
    constexpr double mostWanderBins = 0.15;
    constexpr std::size_t leastLoudSteps = 14;
    if (aboveUsualDb < loudDb || purity < 0.85) return std::nullopt;
    loudSteps_ = loudBefore > 0 && std::abs(bin - loudBin_) < mostWanderBins ? loudBefore + 1 : 1;
    if (loudSteps_ == 1) loudBin_ = bin;
    if (loudSteps_ < leastLoudSteps || hasHarmonics(bin, 0, 0.0)) return std::nullopt;
    return Howl{bin};
}

std::optional<double> HowlDetector::growthDbPerSecond(double bin) const noexcept {
    // The attack of a flute or an organ pipe is over before the shortest of these.
    for (const std::size_t steps : {6U, 9U, 14U, 20U, 28U, 40U}) {
        constexpr double leastRiseDb = 9.0;
        const double riseDb = levelDb(bin, 0) - levelDb(bin, steps);
        if (riseDb >= leastRiseDb && growsEvenly(bin, steps) && !hasHarmonics(bin, steps, riseDb / 2.0))
            return riseDb / (static_cast<double>(steps) * stepSeconds);
    }
    return std::nullopt;
}

/// Whether its level lies on a straight line.
bool HowlDetector::growsEvenly(double bin, std::size_t steps) const noexcept {
    const double nowDb = levelDb(bin, 0);
    const double riseDb = nowDb - levelDb(bin, steps);
    double squares = 0.0;
    for (std::size_t age = 1; age < steps; ++age)
        squares +=
            std::pow(nowDb - riseDb * static_cast<double>(age) / static_cast<double>(steps) - levelDb(bin, age), 2);
    constexpr double mostErrorOfRise = 0.04;
    return std::sqrt(squares / static_cast<double>(steps - 1)) < mostErrorOfRise * riseDb;
}

/// Whether there is a partial of the same note that has risen by at least so much in so many steps. The tone may itself
/// be the second harmonic.
bool HowlDetector::hasHarmonics(double bin, std::size_t steps, double leastRiseDb) const noexcept {
    constexpr double faintestHarmonicDb = -30.0;
    return std::ranges::any_of(std::array{0.5, 1.5, 2.0, 3.0}, [&](double multiple) {
        const double other = ChannelSpectra::folded(multiple * bin);
        const double db = levelDb(other, 0);
        constexpr double mainLobeBins = 3.5;
        return std::abs(other - bin) > mainLobeBins && db > levelDb(bin, 0) + faintestHarmonicDb &&
               db - levelDb(other, steps) >= leastRiseDb;
    });
}

} // namespace poise
