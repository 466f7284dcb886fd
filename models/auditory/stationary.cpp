#include "models/auditory/stationary.h"

#include "models/auditory/back_end.h"
#include "models/dsp/decibels.h"

#include <map>

namespace poise {
namespace {

/// So that a power of 1 is 0 dB SPL.
const Listening inSplUnits{.fullScaleSineDbSpl = powerToDb(0.5)};

} // namespace

std::vector<double> stationaryLoudness(const AuditoryDesign& design, std::span<const LineSpectrum> sounds) {
    std::map<double, std::size_t> indexOfHz;
    for (const LineSpectrum& sound : sounds)
        for (const Line& line : sound) indexOfHz[line.hz];
    std::vector<Component> components;
    for (auto& [hz, index] : indexOfHz) {
        index = components.size();
        components.push_back({hz});
    }

    std::vector<Pack> spectra(sounds.size() * components.size());
    std::vector<BackEnd::Source> sources;
    for (const LineSpectrum& sound : sounds) {
        Pack* spectrum = &spectra[sources.size() * components.size()];
        for (const Line& line : sound)
            spectrum[indexOfHz[line.hz]].at[0] += static_cast<float>(dbToPower(line.dbSpl + design.ear(line.hz)));
        sources.push_back({.spectra = {spectrum, spectrum}});
    }
    BackEnd backEnd(design, components, inSplUnits, sounds.size());
    backEnd.hear(sources);

    std::vector<double> sones(sounds.size());
    for (std::size_t i = 0; i < sones.size(); ++i) sones[i] = backEnd.instantaneous(i).at[0];
    return sones;
}

double phonsBy(const AuditoryDesign& design, double sones) {
    constexpr double hz = 1000.0;
    BackEnd backEnd(design, std::array{Component{hz}}, inSplUnits, 1);
    double low = -40.0;
    double high = 200.0;
    while (high - low > 1e-4) {
        const double middle = (low + high) / 2.0;
        const Pack tone{{static_cast<float>(dbToPower(middle + design.ear(hz)))}};
        backEnd.hear(std::array{BackEnd::Source{.spectra = {&tone, &tone}}});
        (backEnd.instantaneous(0).at[0] < sones ? low : high) = middle;
    }
    return low;
}

} // namespace poise
