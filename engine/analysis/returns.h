#pragma once

#include "engine/analysis/features.h"
#include "engine/io/job_context.h"
#include "engine/session/session.h"

namespace poise {

/// For each track, the tracks that feed it if it is an effect return, and otherwise none.
///
/// Only a track that is named as a return is tried, and against the tracks that its name suggests. It is a return if
/// its partials come and go as theirs do, after a delay or with a decay. That holds for any reverb or echo, however it
/// is filtered or modulated, and not for another part in the same key and rhythm.
std::vector<std::vector<std::size_t>> findReturns(std::span<const Track> tracks, const SongFeatures& song,
                                                  JobContext& job);

/// Notes in each track the names of those that `findReturns` found to feed it.
void linkReturns(std::span<Track> tracks, std::span<const std::vector<std::size_t>> sources);

} // namespace poise
