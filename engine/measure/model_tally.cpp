#include "engine/measure/model_tally.h"

#include "models/dsp/decibels.h"
#include "models/dsp/vector_ops.h"

#include <numeric>

namespace poise {

ModelTally::ModelTally(const ModelChoice& choice, const ModelSetup& setup) : choice_(&choice) {
    if (const auto gating = choice.chosenGating ? choice.chosenGating : choice.info->gating)
        gated_.emplace(choice.info->energy, setup, *gating);
}

void ModelTally::add(const LoudnessModel& model, std::size_t track) {
    const Loudness now = model.loudness(track);
    series_.add(now);
    if (choice_->info->isEnergy()) log_.add(now);
    if (choice_->info->steadyLoudness == nullptr) return;
    const auto features = model.features(track);
    featureSums_.resize(features.size());
    std::ranges::transform(features, featureSums_, featureSums_.begin(), std::plus());
}

std::optional<double> ModelTally::globalBy(Descriptor descriptor, const FrameTiming& timing,
                                           const SoundingGate& sounding) const {
    const auto& powers = log_.instantaneous;
    if (descriptor == Descriptor::wholeMean)
        return levelOfPower(std::accumulate(powers.begin(), powers.end(), 0.0) /
                            std::max(static_cast<double>(powers.size()), 1.0));
    if (descriptor == Descriptor::gatedMean)
        return gated_ ? gated_->integratedLufs() : integratedLoudness(log_.shortTerm);
    return choice_->inUnit(globalLoudness(
        series_, timing, descriptor == Descriptor::gatedPercentile ? sounding : SoundingGate(), descriptor));
}

ModelReading ModelTally::reading(const FrameTiming& timing, const SoundingGate& sounding) const {
    ModelReading reading;
    for (std::size_t i = 0; i < descriptorCount; ++i)
        if (const auto descriptor = static_cast<Descriptor>(i); choice_->allows(descriptor))
            reading.globals[i] = globalBy(descriptor, timing, sounding);
    reading.global = reading.by(choice_->descriptor());

    const bool wholeWindows = choice_->info->isEnergy();
    reading.maxShortTerm = wholeWindows ? levelOfPower(log_.highest.shortTerm) : reading.by(Descriptor::peakShortTerm);
    reading.maxLongTerm = choice_->inUnit(wholeWindows ? log_.highest.longTerm : peakOf(series_.longTerm));
    if (featureSums_.empty()) return reading;
    std::vector<double> means = featureSums_;
    for (double& mean : means) mean /= static_cast<double>(series_.shortTerm.size());
    reading.stationary = choice_->info->steadyLoudness(means, choice_->listening);
    return reading;
}

} // namespace poise
