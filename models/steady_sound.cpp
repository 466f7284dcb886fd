#include "models/steady_sound.h"

#include "models/dsp/decibels.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace poise {
namespace {

/// All noises share one grid of lines, so that many bands need no more lines than one wide band.
void addNoise(const NoiseBand& noise, std::map<double, double>& powerAtHz) {
    const double stepHz = noise.highHz - noise.lowHz > 30.0 ? 10.0 : 1.0;
    const double density = dbToPower(noise.spectrumLevelDb);
    for (auto step = static_cast<int>(noise.lowHz / stepHz); step * stepHz < noise.highHz; ++step) {
        const double lowHz = std::max(noise.lowHz, step * stepHz);
        const double highHz = std::min(noise.highHz, (step + 1) * stepHz);
        powerAtHz[(step + 0.5) * stepHz] +=
            density * (noise.colour == NoiseColour::pink ? 1000.0 * std::log(highHz / lowHz) : highHz - lowHz);
    }
}

/// The edges are the exact ones, so that adjacent bands neither overlap nor leave a gap.
NoiseBand asNoise(const ThirdOctaveBand& band) {
    const double number = std::round(powerToDb(band.centreHz));
    const double lowHz = dbToPower(number - 0.5);
    const double highHz = dbToPower(number + 0.5);
    return {NoiseColour::white, lowHz, highHz, band.dbSpl - powerToDb(highHz - lowHz)};
}

} // namespace

bool SteadySound::isDiotic() const noexcept {
    const auto atBoth = [](const auto& part) { return part.ear == Ear::both; };
    return std::ranges::all_of(tones, atBoth) && std::ranges::all_of(bands, atBoth) &&
           std::ranges::all_of(noises, atBoth);
}

std::optional<int> thirdOctaveNumber(double centreHz) noexcept {
    const double number = std::round(powerToDb(centreHz));
    if (std::abs(centreHz / dbToPower(number) - 1.0) <= 0.03) return static_cast<int>(number);
    return std::nullopt;
}

LineSpectrum linesAt(Ear ear, const SteadySound& sound) {
    const auto reaches = [ear](const auto& part) { return part.ear == Ear::both || part.ear == ear; };
    std::map<double, double> powerAtHz;
    for (const Tone& tone : sound.tones)
        if (reaches(tone)) powerAtHz[tone.hz] += dbToPower(tone.dbSpl);
    for (const ThirdOctaveBand& band : sound.bands)
        if (reaches(band)) addNoise(asNoise(band), powerAtHz);
    for (const NoiseBand& noise : sound.noises)
        if (reaches(noise)) addNoise(noise, powerAtHz);

    LineSpectrum lines;
    for (const auto& [hz, power] : powerAtHz) lines.push_back({hz, power});
    return lines;
}

} // namespace poise
