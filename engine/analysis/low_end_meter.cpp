#include "engine/analysis/low_end_meter.h"

#include "models/dsp/decibels.h"
#include "models/dsp/vector_ops.h"

#include <numbers>
#include <numeric>
#include <utility>

namespace poise {
namespace {

constexpr int decimatedRateHz = 1000;
constexpr Eigen::Index lowEndWindow = 320; // About three hops. Its bins are a semitone wide at 50 Hz.
constexpr float faintestLowEnd = 1e-14F;   // Below the noise of any recording.

Eigen::ArrayXf hannOfLength(Eigen::Index length) {
    return Eigen::ArrayXf::LinSpaced(length + 2, 0.0F, std::numbers::pi_v<float>).segment(1, length).sin().square();
}

/// The squared magnitudes of a symmetric filter, at the bins of the signal that it has decimated.
LowEnd::Spectrum responseOfLowPass(const Eigen::ArrayXf& taps, std::size_t decimation) {
    const float middle = static_cast<float>(taps.size() - 1) / 2.0F;
    const Eigen::ArrayXf phases = Eigen::ArrayXf::LinSpaced(taps.size(), -middle, middle) * 2.0F *
                                  std::numbers::pi_v<float> / static_cast<float>(decimation * lowEndWindow);
    const auto gainAt = [&](Eigen::Index bin) { return (taps * (static_cast<float>(bin) * phases).cos()).sum(); };
    return LowEnd::Spectrum::NullaryExpr(gainAt).square();
}

} // namespace

LowEndMeter::LowEndMeter(int sampleRateHz, std::size_t channels)
    : decimation_(static_cast<std::size_t>(std::max(sampleRateHz / decimatedRateHz, 1))),
      binHz_(sampleRateHz / static_cast<double>(decimation_ * lowEndWindow)),
      lowPass_(hannOfLength(3 * static_cast<Eigen::Index>(decimation_))), taper_(hannOfLength(lowEndWindow)),
      fft_(lowEndWindow), channels_(channels, {{}, std::vector<float>(lowEndWindow)}) {
    equaliser_ = responseOfLowPass(lowPass_, decimation_).inverse();
    taper_ *= std::sqrt(2.0F / (lowEndWindow * taper_.square().sum()));
}

void LowEndMeter::add(const AudioBlock& hop) {
    for (std::size_t c = 0; c < channels_.size(); ++c) {
        auto& [pending, decimated] = channels_[c];
        // Only the outputs that reach back into the last hop need their samples copied.
        const std::span<const float> samples = hop[c];
        const auto held = std::ssize(pending);
        pending.insert(pending.end(), samples.begin(),
                       samples.begin() + std::min(std::ssize(samples), lowPass_.size()));
        const std::ptrdiff_t used = decimateOnto(decimated, pending);
        if (used < held) {
            pending.erase(pending.begin(), pending.begin() + used);
        } else {
            const std::span<const float> rest(samples.begin() + (used - held), samples.end());
            pending.assign(rest.begin() + decimateOnto(decimated, rest), rest.end());
        }
        decimated.erase(decimated.begin(), decimated.end() - lowEndWindow);
    }
}

/// Returns how many of the samples no later output needs.
std::ptrdiff_t LowEndMeter::decimateOnto(std::vector<float>& decimated, std::span<const float> samples) const {
    const std::span lowPass(lowPass_.data(), static_cast<std::size_t>(lowPass_.size()));
    if (samples.size() < lowPass.size()) return 0;
    const std::size_t count = 1 + (samples.size() - lowPass.size()) / decimation_;
    decimated.resize(decimated.size() + count);
    decimate(lowPass, samples.data(), decimation_, std::span(decimated).last(count));
    return static_cast<std::ptrdiff_t>(count * decimation_);
}

void LowEndMeter::endHop(float filteredPower) {
    hopPowers_ = {hopPowers_[1], hopPowers_[2], filteredPower};
    std::shift_left(windows_.begin(), windows_.end(), 1);
    windows_.back() = {latestSpectrum(), std::reduce(hopPowers_.begin(), hopPowers_.end()) / 3.0F};
    if (const float power = windows_[1].filteredPower; power > faintestLowEnd && std::isfinite(power))
        tallyMiddleWindow();
}

LowEnd::Spectrum LowEndMeter::latestSpectrum() {
    Spectrum powers = Spectrum::Constant(faintestLowEnd);
    for (const Channel& channel : channels_) {
        const auto samples = Eigen::ArrayXf::Map(channel.decimated.data(), lowEndWindow);
        Eigen::ArrayXf::Map(fft_.samples().data(), lowEndWindow) = taper_ * (samples - samples.mean());
        fft_.forward();
        powers += equaliser_ * Eigen::ArrayXcf::Map(fft_.bins().data(), LowEnd::bins).abs2();
    }
    return powers;
}

void LowEndMeter::tallyMiddleWindow() {
    const auto& [spectrum, power] = windows_[1];
    Tally& tally = tallies_[static_cast<int>(std::floor(powerToDb(power) / 2.0))];
    ++tally.windows;
    tally.power += power;
    tally.sum += spectrum.cast<double>();
    tally.sumOfLogs += spectrum.log().eval().cast<double>();

    constexpr float leastShareOfHarmonics = 0.02F;
    constexpr float leastShareOfTone = 1e-3F; // Nothing fainter could count, and most peaks of noise are.
    for (Eigen::Index bin = 1; bin + 1 < LowEnd::bins; ++bin) {
        if (spectrum[bin] < leastShareOfTone * power) continue;
        const float peak = peakPowerAt(spectrum, bin);
        if (peak == 0.0F) continue;
        // A thump has died away a hop later, and was not there a hop before.
        const float lasting =
            std::min({peak, powerAround(windows_[0].spectrum, bin), powerAround(windows_[2].spectrum, bin)});
        tally.tones[bin] = std::max(tally.tones[bin], lasting);
        const float harmonics = harmonicPowerOf(spectrum, bin);
        if (harmonics < leastShareOfHarmonics * power) continue;
        tally.notes[bin] = std::max(tally.notes[bin], lasting);
        tally.harmonics[bin] = std::max(tally.harmonics[bin], harmonics);
    }
}

LowEndMeter::Tally LowEndMeter::totalFrom(double lowestPower, double highestPower) const {
    Tally total;
    for (const auto& [level, tally] : tallies_) {
        if (const double power = tally.meanPower(); power < lowestPower || power >= highestPower) continue;
        total.windows += tally.windows;
        total.power += tally.power;
        total.sum += tally.sum;
        total.sumOfLogs += tally.sumOfLogs;
        total.tones = total.tones.max(tally.tones);
        total.notes = total.notes.max(tally.notes);
        total.harmonics = total.harmonics.max(tally.harmonics);
    }
    return total;
}

/// The gate lies 12 dB under the mean of what it lets through. It is sought from the loud windows, as the spill in a
/// singer's long rests would hold it down, but not from the loudest, which may be a click.
double LowEndMeter::playingGate() const {
    constexpr double gateRatio = 0.06;
    constexpr double loudShare = 0.03;
    auto loud = tallies_.rbegin();
    for (double left = loudShare * totalFrom(0.0).windows; left > loud->second.windows; ++loud)
        left -= loud->second.windows;

    double gate = gateRatio * loud->second.meanPower();
    for (double before = 0.0; gate != before;) before = std::exchange(gate, gateRatio * totalFrom(gate).meanPower());
    return gate;
}

LowEnd LowEndMeter::result(double cutoffHz) const {
    if (tallies_.empty()) return {binHz_, cutoffHz};
    const auto spectraOf = [](const Tally& total) {
        return LowEnd::Spectra{(total.sum / total.windows).cast<float>(),
                               (total.sumOfLogs / total.windows).exp().cast<float>(), total.tones, total.notes,
                               total.harmonics};
    };

    const double gate = playingGate();
    const Tally playing = totalFrom(gate);
    LowEnd lowEnd{binHz_, cutoffHz, static_cast<float>(playing.meanPower()), spectraOf(playing)};
    constexpr double fewestRestingWindows = 10.0;
    if (const Tally resting = totalFrom(0.0, gate); resting.windows >= fewestRestingWindows)
        lowEnd.resting = spectraOf(resting);
    return lowEnd;
}

} // namespace poise
