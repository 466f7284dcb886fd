#pragma once

#include "engine/analysis/features.h"
#include "engine/io/job_context.h"
#include "engine/session/session.h"

namespace poise {

/// Gives a high-pass filter to each track whose filter the user has not set.
void chooseHighPasses(Session& session, const SongFeatures& song, JobContext& job);

} // namespace poise
