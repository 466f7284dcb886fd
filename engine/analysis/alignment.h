#pragma once

#include "engine/analysis/pair_delay.h"
#include "engine/io/job_context.h"
#include "engine/session/session.h"

#include <set>

/// The tracks that hear one source, as docs/alignment.md describes. The features are those of the tracks with the
/// alignments that they have at the call.
namespace poise {

/// Sets the alignments of such tracks.
void alignSong(Session& session, const SongFeatures& song, JobContext& job);

/// Warns of those that need aligning. Returns the pairs whose polarity its warnings cover.
std::set<TrackPair> warnOfMisalignment(const Session& session, const SongFeatures& song, JobContext& job);

} // namespace poise
