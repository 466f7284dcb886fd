#pragma once

#include "engine/automation/static_mix.h"

namespace poise {

/// The moves of ride mode, for each track, as factors on its static gain. docs/riding.md gives the method.
std::vector<GainCurve> rideBand(const StaticMix& mix);

} // namespace poise
