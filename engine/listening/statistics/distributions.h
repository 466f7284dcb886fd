#pragma once

#include "engine/support/statistics.h"

/// The statistics that need a library, which the mixing core does without.
namespace poise::statistics {

/// By Student's t.
Interval intervalAround(double estimate, double standardError, double degreesOfFreedom);

// The chance of a value so high or higher.
double chiSquaredTail(double value, double degreesOfFreedom);
/// The range is that of `count` standard normal values, two or more: the studentized range with infinite freedom.
double normalRangeTail(double range, std::size_t count);

} // namespace poise::statistics
