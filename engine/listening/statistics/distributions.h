#pragma once

#include "engine/support/statistics.h"

/// The statistics that need a library, which the mixing core does without.
namespace poise::statistics {

/// By Student's t.
Interval intervalAround(double estimate, double standardError, double degreesOfFreedom);

/// Clopper and Pearson's, of the chance of success.
Interval binomialInterval(std::size_t successes, std::size_t tries);

// The chance of a value so high or higher.
double normalTail(double z);
double studentsTail(double t, double degreesOfFreedom);
double chiSquaredTail(double value, double degreesOfFreedom);
double fisherTail(double f, double effectFreedom, double errorFreedom);
/// Each try succeeds with a chance of a half.
double binomialTail(std::size_t successes, std::size_t tries);
/// The range is that of `count` standard normal values, two or more: the studentized range with infinite freedom.
double normalRangeTail(double range, std::size_t count);

} // namespace poise::statistics
