#include "engine/analysis/own_range.h"

#include "models/dsp/high_pass.h"

namespace poise {
namespace {

using LowSpectrum = LowEnd::Spectrum;

constexpr double lowestNoteHz = 22.0;     // Under the F sharp of a bass that is tuned down.
constexpr double noteOverCutoff = 1.3;    // There the filter takes 0.5 dB.
constexpr float noiseOverItsMean = 16.0F; // The highest peaks of a steady noise, in a whole song.

// These are shares of the track's power while it plays. An amplified guitar's lowest fundamental has about 0.02.
constexpr float weakFundamental = 0.007F;
constexpr float strongPartial = 0.03F;

LowSpectrum frequenciesOf(const LowEnd& lowEnd) {
    return LowSpectrum::LinSpaced(0.0F, static_cast<float>(lowEnd.binHz * (LowEnd::bins - 1)));
}

/// Rumble and hum are there all the time, whether the track plays or rests.
LowSpectrum steadySpectrumOf(const LowEnd& lowEnd) {
    return lowEnd.resting ? lowEnd.playing.geometricMean.min(lowEnd.resting->mean) : lowEnd.playing.geometricMean;
}

/// The spectrum of the audible sounds that come and go.
LowSpectrum changingSpectrumOf(const LowEnd& lowEnd) {
    constexpr float meanOverGeometric = 2.5F; // It is 1.8 for noise.
    const LowSpectrum changing = (lowEnd.playing.mean - meanOverGeometric * steadySpectrumOf(lowEnd)).max(0.0F);
    return (frequenciesOf(lowEnd) >= lowestNoteHz).select(changing, 0.0F);
}

float powerLostTo(double cutoffHz, const LowSpectrum& spectrum, const LowEnd& lowEnd) {
    const auto lostAt = [cutoffHz](float hz) { return static_cast<float>(1.0 - HighPass::powerGain(hz, cutoffHz)); };
    return (spectrum * frequenciesOf(lowEnd).unaryExpr(lostAt)).tail<LowEnd::bins - 1>().sum(); // Less 0 Hz.
}

/// The track's power while it plays, with the part of its changing sound that the filter took.
float wholePowerOf(const LowSpectrum& changing, const LowEnd& lowEnd) {
    return lowEnd.playingPower + powerLostTo(lowEnd.cutoffHz, changing, lowEnd);
}

/// A tone that never stops is hum, unless it is the track's whole sound or has strong harmonics that never stop either.
bool isDrone(const LowEnd& lowEnd, Eigen::Index bin, LowSounds sounds) {
    const LowSpectrum& steady = lowEnd.playing.geometricMean;
    const float tone = peakPowerAt(steady, bin);
    const auto passed =
        static_cast<float>(HighPass::powerGain(static_cast<double>(bin) * lowEnd.binHz, lowEnd.cutoffHz));
    const float leastOverTheRest = sounds == LowSounds::any ? 2.0F : 20.0F;
    if (tone > leastOverTheRest * (lowEnd.playingPower - tone * passed)) return true;
    if (lowEnd.resting && powerAround(lowEnd.resting->mean, bin) > tone / 2.0F) return false;
    return sounds != LowSounds::none && tone > weakFundamental * lowEnd.playingPower &&
           harmonicPowerOf(steady, bin) > strongPartial * lowEnd.playingPower;
}

/// Whether there is a note or a tone that is not always there. It may be spill.
bool hasAnyNoteAt(const LowEnd& lowEnd, Eigen::Index bin) {
    const float steady = noiseOverItsMean * powerAround(steadySpectrumOf(lowEnd), bin);
    const float note = std::max(lowEnd.playing.notes[bin], lowEnd.resting ? lowEnd.resting->notes[bin] : 0.0F);
    return note > std::max(weakFundamental * lowEnd.playingPower, steady) ||
           lowEnd.playing.tones[bin] > std::max(strongPartial * lowEnd.playingPower, steady);
}

/// What a tone must exceed if it is not to be spill, which goes on while the track rests.
float spillAround(const LowEnd::Spectra& resting, Eigen::Index bin) {
    return std::max(2.0F * resting.tones.segment<3>(bin - 1).maxCoeff(),
                    noiseOverItsMean / 2.0F * powerAround(resting.mean, bin));
}

/// Whether there is a note that is too strong to be spill. The less its harmonics show, the stronger it must be.
bool hasOwnNoteAt(const LowEnd& lowEnd, Eigen::Index bin) {
    constexpr float strongFundamental = 0.05F;
    constexpr float loneTone = 0.2F;
    const LowEnd::Spectra& playing = lowEnd.playing;
    const float steady = noiseOverItsMean * powerAround(playing.geometricMean, bin);
    const float spill = lowEnd.resting ? spillAround(*lowEnd.resting, bin) : steady;
    const bool hasStrongHarmonics = playing.harmonics[bin] > strongPartial * lowEnd.playingPower;
    const float fundamental = hasStrongHarmonics ? weakFundamental : strongFundamental;
    return playing.notes[bin] > std::max(fundamental * lowEnd.playingPower, spill) ||
           playing.tones[bin] > std::max({loneTone * lowEnd.playingPower, spill, steady});
}

std::optional<double> lowestOwnNoteHz(const LowEnd& lowEnd, LowSounds sounds) {
    for (auto bin = std::lround(lowestNoteHz / lowEnd.binHz); bin + 1 < LowEnd::bins; ++bin)
        if (isDrone(lowEnd, bin, sounds) || (sounds == LowSounds::any && hasAnyNoteAt(lowEnd, bin)) ||
            (sounds == LowSounds::notes && hasOwnNoteAt(lowEnd, bin)))
            return static_cast<double>(bin) * lowEnd.binHz;
    return std::nullopt;
}

} // namespace

bool isMostlyBass(const LowEnd& lowEnd) {
    constexpr float highestBassHz = 130.0F;
    const LowSpectrum changing = changingSpectrumOf(lowEnd);
    const float whole = wholePowerOf(changing, lowEnd);
    // A hi-hat may have more spill than sound of its own, but it has some treble. A bass has harmonics, but no treble.
    if (lowEnd.cutoffHz > highestBassHz) return changing.sum() > 0.85F * whole;
    return (frequenciesOf(lowEnd) < highestBassHz).select(changing, 0.0F).sum() > 0.7F * whole;
}

double sparingCutoffHz(const LowEnd& lowEnd, LowSounds sounds, double highestHz) {
    double cutoffHz = highestHz;
    if (const auto hz = lowestOwnNoteHz(lowEnd, sounds))
        cutoffHz = std::min(cutoffHz, std::floor(*hz / noteOverCutoff));
    if (sounds != LowSounds::any) return cutoffHz;

    // A drum has no lasting tone, so it is spared by its share of the power.
    constexpr float mostLostShare = 0.05F;
    const LowSpectrum changing = changingSpectrumOf(lowEnd);
    const float whole = wholePowerOf(changing, lowEnd);
    while (cutoffHz > lowestNoteHz && powerLostTo(cutoffHz, changing, lowEnd) > mostLostShare * whole) --cutoffHz;
    return cutoffHz;
}

} // namespace poise
