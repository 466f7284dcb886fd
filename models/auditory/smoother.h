#pragma once

#include "models/dsp/smoothing.h"

#include <algorithm>

namespace poise {

struct TimeConstants {
    double attackSeconds, releaseSeconds;
};

/// A one-pole smoother that rises faster than it falls (Ward 2017, equations 3.58 to 3.61).
struct Smoother {
    double attack = 1.0, release = 1.0;

    Smoother() = default;
    Smoother(TimeConstants constants, double rateHz)
        : attack(smoothingStep(constants.attackSeconds, rateHz)),
          release(smoothingStep(constants.releaseSeconds, rateHz)) {}

    void step(double& state, double input) const noexcept {
        // The larger product is the right one for either sign, and choosing it needs no branch.
        state += std::max(attack * (input - state), release * (input - state));
    }
};

} // namespace poise
