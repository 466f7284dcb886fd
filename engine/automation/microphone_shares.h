#pragma once

#include "engine/automation/talk.h"

namespace poise {

/// Gain sharing over files: each talker's share of one open microphone's worth of gain. The squares of the shares add
/// up to 1, as in `GainSharing`. But they change only when a voice would otherwise be lost, so the curves have few
/// points.
std::vector<GainCurve> shareGain(const StaticMix& mix, std::span<const Talker> talkers);

} // namespace poise
