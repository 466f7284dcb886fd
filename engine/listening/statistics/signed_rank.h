#pragma once

#include "engine/support/statistics.h"

namespace poise::statistics {

inline constexpr double significanceLevel = 0.05;

/// Up to this many differences the signed-rank test is exact. Beyond, it uses the normal approximation.
inline constexpr std::size_t mostExactDifferences = 50;

struct SignedRankTest {
    double statistic = 0.0;    ///< The lesser of the sums of the positive and of the negative differences' ranks.
    double rankBiserial = 0.0; ///< The size of the effect: 1 if every difference is positive, and -1 if none is.
    double p = 1.0;            ///< Two-sided.
};

/// Wilcoxon's test of whether paired differences lie evenly about zero. Zeros are left out, and ties share their ranks.
SignedRankTest signedRankTest(Sample differences);

/// Holm's adjustment of a family of p values, in the order given.
std::vector<double> holmAdjusted(Sample pValues);

/// With fewer differences than this, no signed-rank test in a family of that size can be significant.
std::size_t fewestDifferencesFor(std::size_t familySize);

} // namespace poise::statistics
