#pragma once

#include "engine/automation/talk.h"

/// Tells a talker's own voice from the spill of the others. The talkers are in the order of the mix's panel.
namespace poise {

/// Sets each talker's `speaks` and `speaksAlone`.
void findWhoSpeaks(const StaticMix& mix, std::span<Talker> talkers);

/// Sets each talker's `spillCut` and `overlapPowers`, once their levels are known.
void findSpillAndOverlaps(const StaticMix& mix, std::span<Talker> talkers);

} // namespace poise
