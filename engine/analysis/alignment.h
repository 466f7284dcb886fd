#pragma once

#include "engine/analysis/features.h"
#include "engine/io/job_context.h"
#include "engine/session/session.h"

namespace poise {

/// Finds the tracks that hear one source, as docs/alignment.md describes. If it `aligns`, it sets their alignments, and
/// otherwise it warns of them, unless the session's own have been found already. It also warns of any other tracks that
/// cancel. The features are those of the tracks with the alignments that they have at the call.
void alignOrWarn(Session& session, bool aligns, const SongFeatures& song, JobContext& job);

} // namespace poise
