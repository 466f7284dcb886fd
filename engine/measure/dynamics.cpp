#include "engine/measure/dynamics.h"

#include "engine/support/statistics.h"
#include "models/dsp/decibels.h"

namespace poise {

std::optional<double> Dynamics::crestDb() const {
    return levelOfAmplitude(crestFactor.value_or(0.0));
}

std::optional<double> Dynamics::interBand(std::size_t bands) const {
    return bandRangesDb ? std::optional(interBandDb(std::span(*bandRangesDb).first(bands))) : std::nullopt;
}

std::optional<double> Dynamics::meanWindowedInterBand(std::size_t bands) const {
    std::vector<double> values;
    for (const auto& ranges : windowRangesDb)
        if (ranges) values.push_back(interBandDb(std::span(*ranges).first(bands)));
    return values.empty() ? std::nullopt : std::optional(statistics::mean(values));
}

Dynamics DynamicsMeter::finish(const ProgrammeMeter& programme) {
    bands_.finish();
    const auto lufs = programme.integratedLufsAfter(0.0);
    return {.crestFactor = signal_.crestFactor(),
            .peakToLoudnessDb = lufs ? std::optional(programme.truePeakDbtp().value() - *lufs) : std::nullopt,
            .complexityDb = signal_.complexityDb(),
            .centroidHz = signal_.centroidHz(),
            .bandRangesDb = bands_.whole(),
            .windowRangesDb = bands_.windows(),
            .evenness = findEvenness(programme.log().instantaneous, programme.log().shortTerm)};
}

} // namespace poise
