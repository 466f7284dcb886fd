#include "engine/session/model_choice.h"

#include "engine/roles/suggestions.h"
#include "engine/support/choices.h"
#include "engine/support/quantity.h"
#include "models/dsp/decibels.h"

#include <fmt/format.h>

#include <cmath>

namespace poise {
namespace {

constexpr Choices<SoundField, 4> fields{"sound field", {"free", "diffuse", "headphone", "none"}};
constexpr Choices<Descriptor, descriptorCount> descriptors{
    "global loudness",
    {"integrated", "percentile", "peak", "mean", "max-long-term", "leq", "power-mean", "p50", "p75", "p95"}};
constexpr Choices<FilterStage::Shape, 6> filterShapes{
    "filter", {"high_pass", "low_pass", "high_shelf", "low_shelf", "peaking", "notch"}};
constexpr Choices<Quality, 2> qualities{"quality", {"fast", "reference"}};

constexpr std::string_view maskedSuffix = "-partial";

FilterStage filterStageOf(const std::string& text) {
    const auto parts = splitAt(":", text);
    const auto number = [&](std::size_t i, Unit unit, Limits limits) {
        const auto value = i < parts.size() ? parseQuantity(parts[i], {unit, limits}) : std::nullopt;
        if (parts.size() <= 4 && value) return *value;
        throw UsageError(
            fmt::format("a filter is SHAPE:HZ:Q, and for a shelf or a peak also :DB, with HZ from 5 to 96000, Q "
                        "from 0.05 to 50 and DB within 40 of 0; not \"{}\"",
                        text));
    };
    using enum FilterStage::Shape;
    const double hz = number(1, Unit::hertz, {5.0, 96'000.0});
    const auto shape = filterShapes.parse(asciiLower(parts[0]));
    const bool hasGain = shape == highShelf || shape == lowShelf || shape == peaking;
    return {shape, hz, number(2, Unit::none, {0.05, 50.0}),
            hasGain || parts.size() > 3 ? number(3, Unit::db, hasGain ? Limits{-40.0, 40.0} : Limits{0.0, 0.0}) : 0.0};
}

/// Null if no model's stationary form has that name.
const ModelInfo* modelWithForm(std::string_view name) {
    for (const ModelInfo& model : allModels())
        if (!name.empty() && model.stationary.name == name) return &model;
    return nullptr;
}

} // namespace

bool ModelChoice::allows(Descriptor descriptor) const noexcept {
    if (descriptor == Descriptor::gatedMean || descriptor == Descriptor::wholeMean) return info->isEnergy();
    const bool isOneModels = descriptor == Descriptor::powerMean || descriptor == Descriptor::maxLongTerm;
    return !isOneModels || info->descriptor == descriptor;
}

double ModelChoice::toLu(double magnitude) const noexcept {
    return 10.0 * (info->unit == LoudnessUnit::sone ? std::log2(magnitude) : std::log10(magnitude));
}

std::optional<double> ModelChoice::inUnit(double magnitude) const noexcept {
    return info->unit == LoudnessUnit::sone ? magnitude : levelOfPower(magnitude);
}

ModelChoice ModelChoice::unmasked() const {
    if (!info->hasPartialForm) return {findModel("gm"), listening};
    const std::string_view name = info->name.substr(0, info->name.rfind(maskedSuffix));
    return {findModel(name), listening, chosenDescriptor};
}

ModelChoice ModelChoice::masked() const {
    ModelChoice choice = unmasked();
    choice.setModel(std::string(choice.info->name) + std::string(maskedSuffix));
    return choice;
}

Warnings ModelChoice::caveats() const {
    if (info->caveat.empty()) return {};
    return {fmt::format("{} {}", info->name, info->caveat)};
}

void ModelChoice::setModel(const ModelInfo& model) {
    info = &model;
    if (chosenDescriptor && !allows(*chosenDescriptor)) chosenDescriptor.reset();
}

void ModelChoice::setModel(std::string_view name) {
    setModel(parseModel(name));
}

void ModelChoice::setDescriptor(Descriptor descriptor) {
    if (descriptor == Descriptor::maxLongTerm && !allows(descriptor))
        throw UsageError(
            fmt::format("the global loudness \"{}\" is for iso532-3; for {}, measure --json gives max_long_term",
                        descriptorName(descriptor), info->name));
    if (!allows(descriptor))
        throw UsageError(fmt::format("the global loudness \"{}\" is a mean of powers, which {} does not give",
                                     descriptorName(descriptor), info->name));
    chosenDescriptor = descriptor == info->descriptor ? std::nullopt : std::optional(descriptor);
}

const ModelInfo& parseModel(std::string_view name) {
    if (const ModelInfo* found = findModel(name)) return *found;
    if (const ModelInfo* found = modelWithForm(name))
        throw UsageError(fmt::format(
            "{} is for the spectra of steady sounds, with measure --spectrum; for audio, use {}", name, found->name));
    // Its nearest name is that of another standard.
    if (name == "iso532-1") throw UsageError("the model of ISO 532-1 is called \"zwicker\"");
    throw UsageError(unknownModel(name));
}

const ModelInfo& parseStationaryModel(std::string_view name) {
    const ModelInfo* found = modelWithForm(name);
    return found ? *found : parseModel(name);
}

SoundField parseField(std::string_view name) {
    return fields.parse(name);
}

Quality parseQuality(std::string_view name) {
    return qualities.parse(name);
}

std::vector<FilterStage> parseFilter(std::string_view stages) {
    constexpr std::size_t mostStages = 16;
    std::vector<std::string> texts;
    for (const std::string& part : splitAt(",", plainTyping(stages))) {
        // A stage starts with its shape, so a comma before a digit is within a number.
        if (!texts.empty() && part.find_first_of("0123456789") == 0)
            texts.back() += "," + part;
        else
            texts.push_back(part);
    }
    std::vector<FilterStage> filter;
    std::ranges::transform(texts, std::back_inserter(filter), filterStageOf);
    if (filter.size() > mostStages) throw UsageError(fmt::format("a filter has at most {} stages", mostStages));
    return filter;
}

std::string filterText(std::span<const FilterStage> stages) {
    std::string text;
    for (const FilterStage& stage : stages)
        text += fmt::format("{}{}:{}:{}:{}", text.empty() ? "" : ",", filterShapes.nameOf(stage.shape), stage.hz,
                            stage.q, stage.gainDb);
    return text;
}

std::string_view fieldName(SoundField field) noexcept {
    return fields.nameOf(field);
}

Descriptor parseDescriptor(std::string_view name) {
    return descriptors.parse(name == "n5" ? "p95" : name);
}

std::string_view descriptorName(Descriptor descriptor) noexcept {
    return descriptors.nameOf(descriptor);
}

} // namespace poise
