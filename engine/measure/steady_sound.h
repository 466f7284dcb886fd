#pragma once

#include "engine/session/model_choice.h"
#include "models/steady_sound.h"

namespace poise {

struct SteadyLoudness {
    double sones = 0.0;
    std::optional<double> phons; ///< Empty for no loudness at all.
};

inline std::string_view stationaryFormName(const ModelInfo& model) noexcept {
    return model.stationary.name.empty() ? model.name : model.stationary.name;
}

/// Throws a `UsageError` if the model has no form for steady sounds.
void requireStationaryForm(const ModelInfo& model);

/// The loudness of each sound by the model's stationary form, in the chosen field. A partial model hears each sound
/// against all the others. A sound that is empty or out of range, or that the model cannot take, throws an
/// `InputError`.
std::vector<SteadyLoudness> measureSteadySounds(std::span<const SteadySound> sounds, const ModelChoice& model,
                                                Warnings& warnings);

} // namespace poise
