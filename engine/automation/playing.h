#pragma once

#include "engine/automation/fader_curve.h"

namespace poise {

/// A pause of up to this is a breath within a line, and a longer one is a rest.
inline constexpr Hop longestBreathHops = 15;

/// When an instrument or a singer plays, as far as that tells what its fader should do.
struct Playing {
    HopMask heard; ///< It plays at a level that may be corrected: this is no breath, bleed or fade.
    HopMask fades; ///< It fades in or out, so its fader stays where it is.

    /// Makes each passage last through the fades that it touches.
    void extendThroughFades(std::span<Passage> passages) const;
};

/// `others` are the powers of whatever may bleed into it.
Playing findPlaying(const HopSeries& powers, std::span<const HopSeries* const> others);

} // namespace poise
