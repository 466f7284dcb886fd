#include "models/auditory/stationary.h"

#include "models/auditory/back_end.h"
#include "models/dsp/decibels.h"

#include <map>

namespace poise {
namespace {

/// So that a power of 1 is 0 dB SPL.
const Listening inSplUnits{.fullScaleSineDbSpl = powerToDb(0.5)};

std::vector<double> heardAtOnce(const AuditoryDesign& design, std::span<const SteadySound> sounds) {
    std::vector<LineSpectrum> sides; // The left and the right of each sound.
    std::map<double, std::size_t> indexOfHz;
    for (const SteadySound& sound : sounds)
        for (const Ear ear : {Ear::left, Ear::right})
            for (const Line& line : sides.emplace_back(linesAt(ear, sound))) indexOfHz[line.hz];
    std::vector<Component> components;
    for (auto& [hz, index] : indexOfHz) {
        index = components.size();
        components.push_back({hz});
    }

    std::vector spectra(sides.size(), std::vector<Pack>(components.size()));
    for (std::size_t i = 0; i < sides.size(); ++i)
        for (const Line& line : sides[i])
            spectra[i][indexOfHz[line.hz]].at[0] = static_cast<float>(line.power * dbToPower(design.ear(line.hz)));
    std::vector<BackEnd::Source> sources(sounds.size());
    for (std::size_t i = 0; i < sounds.size(); ++i)
        sources[i].spectra = {spectra[2 * i].data(), spectra[sounds[i].isDiotic() ? 2 * i : 2 * i + 1].data()};
    BackEnd backEnd(design, components, inSplUnits, sounds.size());
    backEnd.hear(sources);

    std::vector<double> sones(sounds.size());
    for (std::size_t i = 0; i < sones.size(); ++i) sones[i] = backEnd.instantaneous(i).at[0];
    return sones;
}

} // namespace

std::vector<double> stationaryLoudness(const AuditoryDesign& design, std::span<const SteadySound> sounds) {
    if (design.hearing == Hearing::together) return heardAtOnce(design, sounds);
    // The work grows with the square of the lines that are heard at once.
    std::vector<double> sones(sounds.size());
    for (std::size_t i = 0; i < sones.size(); ++i) sones[i] = heardAtOnce(design, sounds.subspan(i, 1)).front();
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
