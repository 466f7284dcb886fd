#pragma once

#include "engine/io/text/json_document.h"
#include "engine/session/model_choice.h"

/// The keys "model", "spl_db", "field" and "global", which sessions and test plans share.
namespace poise {

/// Changes only what is given.
void readModel(const Field& settings, ModelChoice& model);

void writeModel(const ModelChoice& model, Json& settings);

} // namespace poise
