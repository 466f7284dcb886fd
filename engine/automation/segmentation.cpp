#include "engine/automation/segmentation.h"

namespace poise {
namespace {

/// The search looks no further back, so that its time is in proportion to the song's.
constexpr std::size_t mostLevelsInSegment = 300;

MeasuredLevel joined(const MeasuredLevel& a, const MeasuredLevel& b) {
    const double weight = a.weight + b.weight;
    return {{a.hops.first, b.hops.end}, (a.db * a.weight + b.db * b.weight) / weight, weight};
}

/// What joining two segments adds to the sum of squared errors.
double costOfJoining(const MeasuredLevel& a, const MeasuredLevel& b) {
    return (a.db - b.db) * (a.db - b.db) * a.weight * b.weight / (a.weight + b.weight);
}

/// For each count of levels, where the last segment of their best division starts.
std::vector<std::size_t> lastStarts(std::span<const MeasuredLevel> levels, const SegmentRule& rule) {
    std::vector<std::size_t> starts(levels.size() + 1, 0);
    std::vector costs(levels.size() + 1, HUGE_VAL);
    costs.front() = 0.0;
    for (std::size_t end = 1; end <= levels.size(); ++end) {
        double weight = 0.0;
        double sum = 0.0;
        for (std::size_t start = end; start-- > end - std::min(end, mostLevelsInSegment);) {
            weight += levels[start].weight;
            sum += levels[start].weight * levels[start].db;
            // The squares of the levels themselves are the same in every division, and are left out.
            const double cost = costs[start] + rule.changeCost - sum * sum / weight;
            if (weight < rule.leastWeight || cost >= costs[end]) continue;
            costs[end] = cost;
            starts[end] = start;
        }
    }
    return starts;
}

} // namespace

std::vector<MeasuredLevel> levelsWhere(const HopSeries& levelsDb, const HopMask& mask, HopRange range) {
    std::vector<MeasuredLevel> levels;
    for (Hop hop = range.first; hop < range.end; ++hop)
        if (mask[hop]) levels.push_back({{hop, hop + 1}, levelsDb[hop]});
    return levels;
}

std::vector<MeasuredLevel> findSegments(std::span<const MeasuredLevel> levels, const SegmentRule& rule) {
    const std::vector<std::size_t> starts = lastStarts(levels, rule);
    std::vector<MeasuredLevel> segments;
    for (std::size_t end = levels.size(); end > 0; end = starts[end]) {
        MeasuredLevel segment = levels[starts[end]];
        for (std::size_t i = starts[end] + 1; i < end; ++i) segment = joined(segment, levels[i]);
        // The limit on the search cuts a long segment into pieces.
        if (!segments.empty() && costOfJoining(segment, segments.back()) < rule.changeCost)
            segments.back() = joined(segment, segments.back());
        else
            segments.push_back(segment);
    }
    std::ranges::reverse(segments);
    return segments;
}

} // namespace poise
