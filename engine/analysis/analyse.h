#pragma once

#include "engine/analysis/features.h"
#include "engine/analysis/source.h"
#include "engine/io/job_context.h"

namespace poise {

enum class KeepSpectra { ifTheModelNeedsThem, always };

/// Reads every source once. The features do not depend on the number of workers. They are at the highest rate
/// of the sources, or at `leastRateHz`, which is for sources that are only some of a song's.
SongFeatures analyse(std::span<const Source> sources, const ModelChoice& model, KeepSpectra keepSpectra,
                     JobContext& job, int leastRateHz = 0);

} // namespace poise
