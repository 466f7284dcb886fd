#pragma once

#include "models/loudness_model.h"

namespace poise {

/// Every model, the default first.
std::span<const ModelInfo> allModels();

/// Null if no model has that name.
const ModelInfo* findModel(std::string_view name);

} // namespace poise
