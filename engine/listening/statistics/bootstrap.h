#pragma once

#include "engine/support/statistics.h"

namespace poise::statistics {

inline constexpr std::size_t bootstrapResamples = 5000;

/// Fewer values than this cannot span a 95% interval.
inline constexpr std::size_t fewestToBootstrap = 6;

/// For each sample, the bootstrap interval of its mean, or nothing if it is too small. The same values always give the
/// same interval.
///
/// The plain 2.5th and 97.5th percentiles hold the true mean too seldom with as few listeners as a test has. So these
/// are the expanded percentiles, at which the resampled means of a normal sample give Student's interval.
std::vector<std::optional<Interval>> bootstrapIntervals(std::span<const std::vector<double>> samples);

} // namespace poise::statistics
