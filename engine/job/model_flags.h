#pragma once

#include "engine/job/model_options.h"

/// The model options as people write them. What cannot be read throws a `UsageError`.
namespace poise {

struct ModelFlags {
    std::string name, field, global, quality, filter;
    std::optional<double> dbSpl, blockSeconds, absoluteGateLufs, relativeGateLu;

    bool operator==(const ModelFlags&) const = default;
};

ModelOptions parseModelFlags(const ModelFlags& flags);

/// A choice for each name in the flag's list, or in `otherwise` if it is empty. "all" is every model that hears a sound
/// alone.
std::vector<ModelChoice> parseModelList(const ModelFlags& flags, std::string_view otherwise);

/// The models that a measurement reads beside the EBU meter.
inline std::vector<ModelChoice> modelsToMeasureBy(const ModelFlags& flags) {
    return parseModelList(flags, flags.filter.empty() ? "ebu" : "ebu-custom");
}

/// The one model by which steady sounds are measured.
ModelChoice parseStationaryFlags(ModelFlags flags);

} // namespace poise
