#pragma once

#include "engine/io/job_context.h"
#include "engine/listening/evaluation/level_data.h"
#include "engine/session/model_choice.h"

namespace poise::listening {

/// The gains at which one model, by one descriptor, finds the sounds equally loud. Their mean is 0.
struct Prediction {
    const ModelInfo* model = nullptr;
    Descriptor descriptor = Descriptor::gatedMean;
    std::vector<double> gainsDb;

    std::string name() const { return std::string(model->name) + " " + std::string(descriptorName(descriptor)); }
};

/// As in Ward 2017, section 7.3, for each of these descriptors that a model allows. One that cannot measure a sound is
/// left out, with a warning.
std::vector<Prediction> predictGains(std::span<const MatchedLevel> sounds, std::span<const ModelChoice> models,
                                     std::span<const Descriptor> descriptors, JobContext& job);

} // namespace poise::listening
