#pragma once

#include "engine/project/envelopes.h"

#include <string_view>

namespace poise::dawproject {

/// The format states no pan law, so each DAW plays a project by its own. All are taken to pan a stereo channel with a
/// balance control. They differ in what they do to mono sounds.
struct PanLaw {
    bool pansMonoWithConstantPower = false; ///< A mono channel is then 3 dB down in the centre.
    double monoFileGain = 1.0;              ///< Of a mono file on a stereo channel.

    /// That of the program which wrote a project, with that program's default settings.
    static PanLaw ofApplication(std::string_view name);

    /// What a mono channel does to its input. Positions run from -1 for the left to 1 for the right.
    StereoMatrix monoGainsAt(double position) const;
};

/// A balance control leaves the near side as it is, and turns the far side down in a straight line.
StereoMatrix balanceGainsAt(double position);

/// The mean of the two sides, at these gains on the left and the right.
StereoMatrix foldedGains(double left, double right);

} // namespace poise::dawproject
