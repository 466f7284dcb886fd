#pragma once

#include "engine/analysis/analyse.h"

namespace poise {

/// Whether the tracks' alignments and filters were found for other settings than the session now has.
bool isProcessingStale(const Session& session);

/// Analyses a session's tracks as their faders will hear them. It leaves out new tracks that are sums of others, and
/// finds the processing anew if that is stale. The features are to the bit those that the session will give when it is
/// opened again.
SongFeatures analyseProcessed(Session& session, KeepSpectra keepSpectra, JobContext& job);

/// Warns of the tracks that hear one source and are not aligned, that cancel, or that are duplicates.
void warnOfPairs(const Session& session, const SongFeatures& song, JobContext& job);

} // namespace poise
