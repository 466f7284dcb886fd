#pragma once

#include "engine/analysis/activity.h"
#include "engine/analysis/pair_delay.h"
#include "engine/analysis/pick_ups.h"
#include "engine/io/job_context.h"

namespace poise {

/// Two tracks that hear one source.
struct SourcePair {
    TrackPair tracks;
    PairDelay fit;
};

/// In the order of their tracks. Names and features choose a few partners for each track, and only those pairs are
/// read.
std::vector<SourcePair> findSourcePairs(std::span<const Track> tracks, std::span<const PickUp> pickUps,
                                        const SongFeatures& song, std::span<const Activity> activity, JobContext& job);

} // namespace poise
