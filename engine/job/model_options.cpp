#include "engine/job/model_options.h"

#include "engine/support/errors.h"

#include <fmt/format.h>

#include <algorithm>

namespace poise {
namespace {

bool choosesGating(const ModelOptions& options) {
    return options.blockSeconds || options.absoluteGateLufs || options.relativeGateLu;
}

} // namespace

void applyModelOptions(const ModelOptions& options, ModelChoice& model) {
    if (options.model) model.setModel(*options.model);
    if (!options.filter.empty()) {
        if (!options.model) model.setModel("ebu-custom");
        if (!model.info->takesFilter) throw UsageError("--filter is for the model ebu-custom");
        model.listening.filter = options.filter;
    }
    if (options.field) model.listening.field = *options.field;
    if (options.descriptor) model.setDescriptor(*options.descriptor);
    if (options.quality) model.listening.quality = *options.quality;
    if (options.dbSpl) model.listening.fullScaleSineDbSpl = within(*options.dbSpl, splLimitsDb, "--spl");
    if (!choosesGating(options)) return;
    if (!model.info->isEnergy()) throw UsageError(fmt::format("{} has no blocks or gates to set", model.info->name));
    const Gating usual;
    model.chosenGating = {
        within(options.blockSeconds.value_or(usual.blockSeconds), blockLimitsSeconds, "--block-size"),
        within(options.absoluteGateLufs.value_or(usual.absoluteLufs), gateLimitsDb, "--absolute-gate"),
        within(options.relativeGateLu.value_or(usual.relativeLu), gateLimitsDb, "--relative-gate")};
}

std::vector<ModelChoice> chooseModels(std::span<const ModelInfo* const> models, const ModelOptions& options) {
    std::vector<ModelChoice> choices;
    for (const ModelInfo* model : models) {
        ModelOptions own = options;
        own.model = model;
        if (models.size() > 1 && !model->takesFilter) own.filter.clear();
        if (models.size() > 1 && !model->isEnergy()) own.blockSeconds = own.absoluteGateLufs = own.relativeGateLu = {};
        if (std::ranges::count(choices, model, &ModelChoice::info) == 0) applyModelOptions(own, choices.emplace_back());
    }
    if (!options.filter.empty() && std::ranges::none_of(models, &ModelInfo::takesFilter))
        throw UsageError("--filter is for the model ebu-custom");
    if (choosesGating(options) && std::ranges::none_of(models, &ModelInfo::isEnergy))
        throw UsageError("these models have no blocks or gates to set");
    return choices;
}

std::vector<const ModelInfo*> modelsThatHearAlone(const ModelOptions& options) {
    std::vector<const ModelInfo*> models;
    for (const ModelInfo& model : allModels())
        if (!model.hearsOtherTracks && (!model.takesFilter || !options.filter.empty())) models.push_back(&model);
    return models;
}

} // namespace poise
