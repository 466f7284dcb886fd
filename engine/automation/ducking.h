#pragma once

#include "engine/automation/talk.h"

namespace poise {

/// The stretches in which people talk, with the pauses between their sentences and turns.
std::vector<HopRange> findTalk(std::span<const Talker> talkers, Hop hops);

/// The moves that take a music track down under talk, as a factor on its static gain. The track has its static loudness
/// by itself, and is `Session::duckDb` under that while people talk.
GainCurve duckMusic(const StaticMix& mix, std::size_t track, std::span<const HopRange> talk);

} // namespace poise
