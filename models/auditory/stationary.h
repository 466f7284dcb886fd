#pragma once

#include "models/auditory/design.h"

namespace poise {

/// The loudness in sones of each of some steady sounds.
std::vector<double> stationaryLoudness(const AuditoryDesign& design, std::span<const SteadySound> sounds);

/// The level of the frontal 1 kHz tone that has this loudness, by a design for the free field.
double phonsBy(const AuditoryDesign& design, double sones);

} // namespace poise
