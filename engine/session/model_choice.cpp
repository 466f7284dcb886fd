#include "engine/session/model_choice.h"

#include "engine/session/suggestions.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"
#include "models/dsp/decibels.h"

#include <cmath>

namespace poise {
namespace {

// Each in the order of its enum.
constexpr std::array<std::string_view, 4> fieldNames{"free", "diffuse", "headphone", "none"};
constexpr std::array<std::string_view, 4> descriptorNames{"integrated", "percentile", "peak", "mean"};
constexpr std::array<std::string_view, 2> qualityNames{"fast", "reference"};

constexpr std::string_view maskedSuffix = "-partial";

template <class Choice>
Choice choose(std::string_view kind, std::span<const std::string_view> names, std::string_view name) {
    const auto found = std::ranges::find(names, name);
    if (found == names.end())
        throw UsageError(unknownName(kind, name, std::vector<std::string>(names.begin(), names.end())));
    return static_cast<Choice>(found - names.begin());
}

} // namespace

double ModelChoice::toLu(double magnitude) const noexcept {
    return 10.0 * (info->unit == LoudnessUnit::sone ? std::log2(magnitude) : std::log10(magnitude));
}

std::optional<double> ModelChoice::inUnit(double magnitude) const noexcept {
    return info->unit == LoudnessUnit::sone ? magnitude : levelOfPower(magnitude);
}

ModelChoice ModelChoice::unmasked() const {
    std::string name(info->name);
    if (name.ends_with(maskedSuffix)) name.resize(name.size() - maskedSuffix.size());
    if (findModel(name + std::string(maskedSuffix)) != nullptr) return {findModel(name), listening, chosenDescriptor};
    return {findModel("gm"), listening, {}};
}

ModelChoice ModelChoice::masked() const {
    ModelChoice choice = unmasked();
    choice.setModel(std::string(choice.info->name) + std::string(maskedSuffix));
    return choice;
}

void ModelChoice::setModel(std::string_view name) {
    const ModelInfo* found = findModel(name);
    if (!found) throw UsageError(unknownModel(name));
    info = found;
}

void ModelChoice::setField(std::string_view name) {
    listening.field = choose<SoundField>("sound field", fieldNames, name);
}

void ModelChoice::setDescriptor(std::string_view name) {
    const auto chosen = choose<Descriptor>("global loudness", descriptorNames, name);
    if (chosen == Descriptor::gatedMean && info->descriptor != chosen)
        throw UsageError("integrated loudness is a mean of powers, which " + std::string(info->name) +
                         " does not give");
    chosenDescriptor = chosen == info->descriptor ? std::nullopt : std::optional(chosen);
}

void ModelChoice::setQuality(std::string_view name) {
    listening.quality = choose<Quality>("quality", qualityNames, name);
}

std::string_view fieldName(SoundField field) noexcept {
    return fieldNames[static_cast<std::size_t>(field)];
}

std::string_view descriptorName(Descriptor descriptor) noexcept {
    return descriptorNames[static_cast<std::size_t>(descriptor)];
}

} // namespace poise
