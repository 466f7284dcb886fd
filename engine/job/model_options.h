#pragma once

#include "engine/session/model_choice.h"
#include "engine/support/limits.h"

/// The options that say how loudness is measured. What makes no sense throws a `UsageError`.
namespace poise {

inline constexpr Limits splLimitsDb{Listening::lowestDbSpl, Listening::highestDbSpl};
inline constexpr Limits blockLimitsSeconds{0.01, 60.0}, gateLimitsDb{-200.0, 0.0};

/// What is left empty stays as it is.
struct ModelOptions {
    const ModelInfo* model = nullptr;
    std::optional<SoundField> field{};
    std::optional<Descriptor> descriptor{};
    std::optional<Quality> quality{};
    std::vector<FilterStage> filter{}; ///< With no model, it chooses ebu-custom.
    std::optional<double> dbSpl{}, blockSeconds{}, absoluteGateLufs{}, relativeGateLu{};
};

void applyModelOptions(const ModelOptions& options, ModelChoice& model);

/// A choice for each of these models, with those of the options that it can take.
std::vector<ModelChoice> chooseModels(std::span<const ModelInfo* const> models, const ModelOptions& options);

/// Every model that hears a sound alone, and has what it needs in these options.
std::vector<const ModelInfo*> modelsThatHearAlone(const ModelOptions& options);

} // namespace poise
