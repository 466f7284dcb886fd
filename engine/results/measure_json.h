#pragma once

#include "engine/job/match_files.h"
#include "engine/measure/measure.h"
#include "engine/measure/steady_sound.h"
#include "engine/results/json_values.h"

namespace poise {

std::optional<double> phonsOf(const ModelInfo& model, std::optional<double> sones);

Json measurementJson(const Measurement& file, std::span<const ModelChoice> models);

/// `nameGiven` is the user's for the model, which may be that of its stationary form.
Json steadyJson(const SteadyLoudness& loudness, const ModelInfo& model, std::string_view nameGiven);

Json matchJson(const MatchedFiles& result, const ModelInfo& model, const Warnings& warnings);

} // namespace poise
