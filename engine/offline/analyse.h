#pragma once

#include "engine/offline/features.h"
#include "engine/session/session.h"
#include "engine/support/progress.h"
#include "engine/support/workers.h"

namespace poise {

/// Reads every track once. The features do not depend on the number of workers.
SongFeatures analyse(std::span<const Track> tracks, const ModelInfo& model, Workers& workers,
                     const ProgressListener& listener, std::vector<std::string>& warnings);

} // namespace poise
