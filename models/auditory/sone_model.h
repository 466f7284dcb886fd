#pragma once

#include "models/auditory/auditory_model.h"
#include "models/auditory/stationary.h"

namespace poise {

/// The registry's entry for a model in sones, from the function that designs it.
template <AuditoryDesign (*Design)(const Listening&, Hearing), Hearing Heard>
ModelInfo soneModel(std::string_view name, std::string_view summary, std::string_view source) {
    const auto phonsOf = [](double sones) {
        return phonsBy(Design({.quality = Quality::reference}, Hearing::alone), sones);
    };
    const auto steadySones = [](std::span<const SteadySound> sounds, SoundField field) {
        return stationaryLoudness(Design({.field = field, .quality = Quality::reference}, Heard), sounds);
    };
    return {
        .name = name,
        .summary = summary,
        .source = source,
        .unit = LoudnessUnit::sone,
        .linearInGain = false,
        .hearsOtherTracks = Heard == Hearing::together,
        .descriptor = Descriptor::gatedPercentile,
        .create = [] { return makeAuditoryModel([](const Listening& listening) { return Design(listening, Heard); }); },
        .cost = Heard == Hearing::together ? Cost::high : Cost::medium,
        .hasPartialForm = true,
        .phonsOf = phonsOf,
        .stationary = {.loudness = steadySones, .phonsOf = phonsOf, .hasTwoEars = true}};
}

} // namespace poise
