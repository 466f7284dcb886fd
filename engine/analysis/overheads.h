#pragma once

#include "engine/analysis/activity.h"
#include "engine/analysis/pair_delay.h"
#include "engine/io/job_context.h"

/// The polarity of a kit's overheads, judged against its kick and snare.
namespace poise {

/// All of the overheads or none, so that their stereo image is kept.
std::vector<std::size_t> overheadsToInvert(std::span<const Track> tracks, const SongFeatures& song,
                                           std::span<const Activity> activity, JobContext& job);

/// If the kit would be audibly fuller with its overheads inverted, the drum and the overhead that cancel most.
std::optional<TrackPair> findCancellingOverhead(std::span<const Track> tracks, const SongFeatures& song,
                                                std::span<const Activity> activity, JobContext& job);

} // namespace poise
