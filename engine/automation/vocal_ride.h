#pragma once

#include "engine/automation/playing.h"
#include "engine/support/limits.h"

namespace poise {

/// The moves that keep a singer at one level above the rest of a mix, as a factor on the static gain. `voice` and
/// `accompaniment` are their powers in that mix. The singer stays as loud on the whole. docs/riding.md gives the
/// method.
GainCurve rideVocal(const HopSeries& voice, const Playing& playing, const HopSeries& accompaniment, Limits limitsDb,
                    double speedDbPerSecond);

} // namespace poise
