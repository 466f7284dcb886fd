#pragma once

#include "engine/project/envelopes.h"
#include "engine/project/reaper/rpp_text.h"

namespace poise::reaper {

/// How a pan control of REAPER's works.
struct PanLaw {
    enum Mode : std::uint8_t { oldBalance = 0, balance = 3, stereoPan = 5, dualPan = 6 };
    enum Taper : std::uint8_t { sine = 0, linear = 2, hybrid = 3 };

    double centreGain = 1.0; ///< Above 1, the centre stays at 0 dB and the sides are raised instead.
    std::int64_t mode = balance, taper = hybrid;

    /// This law, with whatever a track states for itself. A line that is missing or negative states nothing.
    PanLaw overriddenBy(double ownCentreGain, const Line& ownMode, const Line& ownTaper) const;

    /// The left and the right gain of a mono sound, at a position from -1 (left) to 1 (right).
    std::array<double, 2> gainsAt(double pan) const;

    StereoMatrix matrixAt(double pan, double width = 1.0) const;

    /// For a control at `pan` and its envelope, if that is active.
    StereoGains gainsOf(double pan, const Line& envelope, double width = 1.0) const;
};

} // namespace poise::reaper
