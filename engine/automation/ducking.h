#pragma once

#include "engine/automation/talk.h"

namespace poise {

/// The hops in which somebody says a word.
HopMask findWords(std::span<const Talker> talkers, Hop hops);

/// The moves that take a music track down under talk, as a factor on its static gain. Each entry of the music has the
/// track's static loudness by itself, and is `Session::duckDb` under that while people talk.
GainCurve duckMusic(const StaticMix& mix, std::size_t track, const HopMask& words);

} // namespace poise
