#include "engine/io/steady_sound_faults.h"

#include <fmt/format.h>

namespace poise {
namespace {

std::string faultOfValues(double hz, double db) {
    if (!spectrumLimitsHz.hold(hz))
        return fmt::format("a frequency must be from {} to {} Hz, not {}", spectrumLimitsHz.lowest,
                           spectrumLimitsHz.highest, hz);
    if (!spectrumLimitsDbSpl.hold(db))
        return fmt::format("a level must be from {} to {} dB SPL, not {}", spectrumLimitsDbSpl.lowest,
                           spectrumLimitsDbSpl.highest, db);
    return {};
}

} // namespace

std::string faultOf(const Tone& tone) {
    return faultOfValues(tone.hz, tone.dbSpl);
}

std::string faultOf(const ThirdOctaveBand& band, std::span<const ThirdOctaveBand> earlier) {
    if (auto fault = faultOfValues(band.centreHz, band.dbSpl); !fault.empty()) return fault;
    const auto number = thirdOctaveNumber(band.centreHz);
    if (!number)
        return fmt::format("{} Hz is not the centre of a third-octave band, as 800, 1000 and 1250 are", band.centreHz);
    const bool isRepeated = std::ranges::any_of(earlier, [&](const ThirdOctaveBand& other) {
        return thirdOctaveNumber(other.centreHz) == number &&
               (other.ear == band.ear || other.ear == Ear::both || band.ear == Ear::both);
    });
    return isRepeated ? fmt::format("the band at {} Hz is given twice for the same ear", band.centreHz) : "";
}

std::string faultOf(const NoiseBand& noise, std::span<const NoiseBand> earlier) {
    for (const double hz : {noise.lowHz, noise.highHz})
        if (auto fault = faultOfValues(hz, noise.spectrumLevelDb); !fault.empty()) return fault;
    if (noise.lowHz >= noise.highHz)
        return fmt::format("the low edge of a noise must be below its high edge, not {} Hz and {} Hz", noise.lowHz,
                           noise.highHz);
    return earlier.size() < mostNoiseBands ? "" : fmt::format("a sound may have at most {} noises", mostNoiseBands);
}

std::string faultOf(const SteadySound& sound) {
    const std::size_t parts = sound.tones.size() + sound.bands.size() + sound.noises.size();
    if (parts == 0) return "a steady sound needs a tone, a band or a noise";
    if (parts > mostSteadyParts)
        return fmt::format("a sound may have at most {} tones, bands and noises", mostSteadyParts);
    for (const Tone& tone : sound.tones)
        if (auto fault = faultOf(tone); !fault.empty()) return fault;
    for (std::size_t i = 0; i < sound.bands.size(); ++i)
        if (auto fault = faultOf(sound.bands[i], std::span(sound.bands).first(i)); !fault.empty()) return fault;
    for (std::size_t i = 0; i < sound.noises.size(); ++i)
        if (auto fault = faultOf(sound.noises[i], std::span(sound.noises).first(i)); !fault.empty()) return fault;
    return {};
}

} // namespace poise
