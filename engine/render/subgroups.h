#pragma once

#include "engine/render/mix_result.h"
#include "engine/tracks/fader.h"

/// Filtering is a quarter of the work of a finished mix. A filter is linear, so mono tracks with one cutoff and one pan
/// can be added first, and filtered as one subgroup.
namespace poise {

/// Every track is in one, in order of their first tracks. A track that can share no filter is by itself.
std::vector<std::vector<std::size_t>> findSubgroups(const Session& session, const MixerState& mixer,
                                                    const MixResult& result, Caches& caches);

/// For a subgroup of several tracks.
Fader faderOfSubgroup(std::span<const std::size_t> members, const Session& session, const MixerState& mixer,
                      int sampleRateHz, Caches& caches);

} // namespace poise
