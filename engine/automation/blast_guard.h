#pragma once

#include "engine/automation/static_mix.h"

/// A blast is a moment in which a track is far louder than any part of a mix should be, such as a dropped microphone.
/// It is held down, so that the master need not turn the whole mix down for it.
namespace poise {

/// As a factor on the track's gain.
GainCurve guardAgainstBlasts(const StaticMix& mix, std::size_t track);

/// `hopPowersOf` after that guard, so that a blast does not move a fader as well.
HopSeries powersWithoutBlasts(const StaticMix& mix, std::size_t track);

} // namespace poise
