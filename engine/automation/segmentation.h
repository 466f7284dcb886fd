#pragma once

#include "engine/automation/hop_series.h"

namespace poise {

/// A level that was measured over some hops. Its weight is the number of those that counted.
struct MeasuredLevel {
    HopRange hops;
    double db = 0.0, weight = 1.0;
};

/// One for each hop of `range` that is in the mask.
std::vector<MeasuredLevel> levelsWhere(const HopSeries& levelsDb, const HopMask& mask, HopRange range);

struct SegmentRule {
    double leastWeight; ///< Of a segment, unless all the levels together have less.
    double changeCost;  ///< What a further segment must save in squared errors, in dB² times hops.
};

/// Joins neighbouring levels into segments of one level each, their mean. The sum of the squared errors and the costs
/// of the changes is the least possible, as in the optimal partitioning of Jackson et al. (2005).
std::vector<MeasuredLevel> findSegments(std::span<const MeasuredLevel> levels, const SegmentRule& rule);

} // namespace poise
