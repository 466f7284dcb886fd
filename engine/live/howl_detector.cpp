#include "engine/live/howl_detector.h"

#include "models/dsp/vector_ops.h"

namespace poise {
namespace {

using SpectrumView = Eigen::Ref<const ChannelSpectra::Spectrum>;

constexpr double howlStepSeconds = HowlDetector::framesPerStep * frameSeconds;
constexpr double faintestHarmonicDb = -36.0;

/// The tone may itself be the second harmonic.
constexpr std::array harmonics{0.5, 1.5, 2.0, 3.0};

/// Those that a voice always has, and that a clipping amplifier does not add.
constexpr auto evenHarmonics = std::span(harmonics).first<3>();

constexpr double lowestSteadyBin = 8.0; // Under 150 Hz, a bass note may be as pure and as steady as a howl.
constexpr double pureTone = 0.8;        // Of the channel's power.

/// The bins within `reach` of one, or as near as the ends of the spectrum allow.
auto binsAround(const SpectrumView& spectrum, double bin, Eigen::Index reach) noexcept {
    const Eigen::Index centre = std::clamp<Eigen::Index>(std::lround(bin), reach, ChannelSpectra::bins - 1 - reach);
    return spectrum.segment(centre - reach, 2 * reach + 1);
}

/// The frequency of a tone near this bin, to a fraction of a bin.
double centroidAround(const SpectrumView& spectrum, double bin) noexcept {
    const auto three = binsAround(spectrum, bin, 1);
    return std::round(bin) + (three[2] - three[0]) / (three.sum() + 1e-20F);
}

} // namespace

float HowlDetector::powerAround(const SpectrumView& spectrum, double bin) noexcept {
    return binsAround(spectrum, bin, 1).sum();
}

SpectrumView HowlDetector::spectrumBefore(std::size_t age) const noexcept {
    return history_.col((static_cast<Eigen::Index>(added_ - age) + history_.cols()) % history_.cols());
}

double HowlDetector::levelDb(double bin, std::size_t age) const noexcept {
    return meterDb(powerAround(spectrumBefore(age), bin));
}

template <class Counts>
bool HowlDetector::hasHarmonic(double bin, std::span<const double> multiples, Counts counts) const noexcept {
    return std::ranges::any_of(multiples, [&](double multiple) {
        constexpr double mainLobeBins = 3.5;
        const double other = ChannelSpectra::folded(multiple * bin);
        return std::abs(other - bin) > mainLobeBins && levelDb(other, 0) > levelDb(bin, 0) + faintestHarmonicDb &&
               counts(other);
    });
}

std::optional<Howl> HowlDetector::add(const ChannelSpectra::Spectrum& spectrum, double usualDb,
                                      bool overloaded) noexcept {
    history_.col(static_cast<Eigen::Index>(++added_) % history_.cols()) = spectrum;
    const float power = spectrum.sum();
    const double aboveUsualDb = meterDb(power) - usualDb;
    constexpr double loudDb = 8.0;
    stepsLoud_ = aboveUsualDb > loudDb ? stepsLoud_ + 1 : 0;
    stepsOverloaded_ = overloaded ? stepsOverloaded_ + 1 : 0;
    constexpr double faintestDb = -6.0;
    if (aboveUsualDb < faintestDb) return std::nullopt;

    constexpr int mostStepsOfVoice = 75;
    stepsOfVoice_ = std::min(stepsOfVoice_ + 1, mostStepsOfVoice);
    const std::span all(spectrum.data(), ChannelSpectra::bins);
    const float peak = peakOf(all);
    if (peak < 0.05F * power) return std::nullopt; // It has no tone to speak of.
    const double bin = centroidAround(spectrum, static_cast<double>(std::ranges::find(all, peak) - all.begin()));
    constexpr double lowestBin = 3.5; // 65 Hz

    // A loop with a broad resonance howls at several frequencies close together.
    constexpr Eigen::Index reach = 6;
    const double purity = binsAround(spectrum, bin, reach).sum() / power;
    if (purity > pureTone) stepsOfVoice_ = std::max(stepsOfVoice_ - 2, 0);
    if (bin < lowestBin) return std::nullopt;
    if (const auto growth = purity > 0.3 ? growthDbPerSecond(bin) : std::nullopt) return Howl{bin, growth};

    // A loop that is far over unity gain reaches a limit too soon for its growth to be seen.
    constexpr std::size_t loudSteps = 12;
    if (stepsLoud_ > loudSteps && purity > pureTone && bin > lowestSteadyBin && isSustained(bin, loudSteps) &&
        hasBuiltUp(bin) && !hasSteadyHarmonic(bin, harmonics))
        return Howl{bin};
    constexpr double loudForVoiceDb = 5.0;
    if (aboveUsualDb > loudForVoiceDb && purity > pureTone && ringsInVoice(bin)) return Howl{bin};
    constexpr std::size_t overloadedSteps = 9;
    if (stepsOverloaded_ > overloadedSteps && purity > 0.4 && isSustained(bin, overloadedSteps))
        return Howl{.bin = bin, .certain = false};
    return std::nullopt;
}

/// A note that is plucked or struck dies away, and a howl does not.
bool HowlDetector::isSustained(double bin, std::size_t steps) const noexcept {
    return spectrumBefore(0).sum() > 0.85F * spectrumBefore(steps).sum() && holdsPitch(bin, steps);
}

/// What the rest of the band puts at a harmonic's frequency comes and goes. A faint harmonic must also be a peak.
bool HowlDetector::hasSteadyHarmonic(double bin, std::span<const double> multiples) const noexcept {
    return hasHarmonic(bin, multiples, [&](double other) {
        return std::ranges::all_of(std::array{2U, 4U, 6U}, [&](std::size_t age) {
            const bool isPeak =
                powerAround(spectrumBefore(age), other) > 0.7F * binsAround(spectrumBefore(age), other, 4).sum();
            return isPeak || levelDb(other, age) > levelDb(bin, 0) - 26.0;
        });
    });
}

/// The channel must lately have sounded like a voice, or a test tone would count.
bool HowlDetector::ringsInVoice(double bin) const noexcept {
    constexpr int leastStepsOfVoice = 15;
    constexpr std::size_t steps = 15;
    return source_ == Source::voice && stepsOfVoice_ >= leastStepsOfVoice && bin > lowestSteadyBin &&
           isSustained(bin, steps) && !hasSteadyHarmonic(bin, evenHarmonics) &&
           (hasBuiltUp(bin) || !hasSteadyHarmonic(bin, harmonics));
}

std::optional<double> HowlDetector::growthDbPerSecond(double bin) const noexcept {
    // The attack of a flute or an organ pipe is over before the shortest of these.
    for (const std::size_t steps : {6U, 8U, 11U, 15U, 20U, 28U, 40U}) {
        constexpr double leastRiseDb = 11.0;
        const double riseDb = levelDb(bin, 0) - levelDb(bin, steps);
        const auto risesToo = [&](double other) { return levelDb(other, 0) - levelDb(other, steps) > riseDb / 2.0; };
        if (riseDb >= leastRiseDb && growsEvenly(bin, steps) && holdsPitch(bin, steps) &&
            !hasHarmonic(bin, harmonics, risesToo))
            return riseDb / (static_cast<double>(steps) * howlStepSeconds);
    }
    return std::nullopt;
}

/// Whether its level lies on a straight line.
bool HowlDetector::growsEvenly(double bin, std::size_t steps) const noexcept {
    const double nowDb = levelDb(bin, 0);
    const double dbPerStep = (nowDb - levelDb(bin, steps)) / static_cast<double>(steps);
    double squares = 0.0;
    for (std::size_t age = 1; age < steps; ++age)
        squares += std::pow(nowDb - dbPerStep * static_cast<double>(age) - levelDb(bin, age), 2);
    constexpr double mostErrorOfRise = 0.06;
    return std::sqrt(squares / static_cast<double>(steps - 1)) <
           mostErrorOfRise * dbPerStep * static_cast<double>(steps);
}

/// Whether it took longer to reach its level than a tone that is switched on, however unevenly it grew.
bool HowlDetector::hasBuiltUp(double bin) const noexcept {
    const double nowDb = levelDb(bin, 0);
    std::size_t stepsUp = 0;
    for (std::size_t age = 1; std::cmp_less(age, history_.cols()); ++age) {
        constexpr double mostRiseDb = 14.0; // The window blurs a sudden start into steps that are larger than this.
        const double db = levelDb(bin, age - 1);
        const double riseDb = db - levelDb(bin, age);
        const bool rises = riseDb > 0.1 && riseDb < mostRiseDb;
        if (!rises && db < nowDb - 25.0) break;
        if (rises) ++stepsUp;
    }
    return stepsUp > 4;
}

/// Whether the tone has been there for so many steps, within about 2 Hz. No singer is that exact.
bool HowlDetector::holdsPitch(double bin, std::size_t steps) const noexcept {
    double squares = 0.0;
    for (std::size_t age = 1; age <= steps; ++age)
        squares += std::pow(centroidAround(spectrumBefore(age), bin) - centroidAround(spectrumBefore(0), bin), 2);
    constexpr double mostWanderBins = 0.12;
    return std::sqrt(squares / static_cast<double>(steps)) < mostWanderBins;
}

} // namespace poise
