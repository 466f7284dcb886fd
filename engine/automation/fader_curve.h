#pragma once

#include "engine/automation/hop_series.h"

namespace poise {

/// A passage is a stretch of a song in which a fader is to stand still, so far from its static gain.
struct Passage {
    HopRange hops;
    double gainDb = 0.0;
};

/// What a fader does between passages that are far enough apart.
enum class InPauses { returnsToRest, holds };

/// The moves from each passage to the next, as a factor on the static gain. No move is faster than `speedDbPerSecond`.
/// A move lies in the pause between two passages, or is centred on it if it takes longer.
GainCurve curveThrough(std::span<const Passage> passages, double speedDbPerSecond, InPauses inPauses, Hop songHops);

/// A dip is a stretch in which a gain is held down, in seconds.
struct Dip {
    double start, end;
    double gainDb;
};

/// A gain of 1 that has come down by the start of each dip, and goes up again after its end. Dips are in order,
/// and those that leave no time for that are joined.
GainCurve curveWithDips(std::span<const Dip> dips, double fallSeconds, double riseSeconds);

} // namespace poise
