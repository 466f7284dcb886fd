#pragma once

#include "engine/analysis/features.h"
#include "engine/io/job_context.h"
#include "engine/session/session.h"

namespace poise {

/// Finds the tracks that hear one source. If it `aligns`, it sets their alignments, and otherwise it warns of them.
void alignOrWarn(Session& session, bool aligns, const SongFeatures& song, JobContext& job);

} // namespace poise
