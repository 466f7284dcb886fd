#include "engine/listening/statistics/signed_rank.h"

#include "engine/listening/statistics/distributions.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace poise::statistics {
namespace {

/// The chance that the ranks that a coin picks add up to `sum` or less. Twice a shared rank is a whole number, so this
/// is exact with ties too.
double exactRankSumChance(Sample ranked, double sum) {
    std::vector<double> chances(static_cast<std::size_t>(2.0 * sum) + 1); // By twice the sum so far.
    chances.front() = std::exp2(-static_cast<double>(ranked.size()));
    for (const double rank : ranked) {
        const auto step = static_cast<std::size_t>(2.0 * rank);
        for (std::size_t total = chances.size(); total-- > step;) chances[total] += chances[total - step];
    }
    return std::accumulate(chances.begin(), chances.end(), 0.0);
}

} // namespace

SignedRankTest signedRankTest(Sample differences) {
    std::vector<double> sizes;
    std::vector<bool> arePositive;
    for (const double difference : differences) {
        // Differences of means that are equal on paper may not be so in their last bits.
        const double size = std::round(std::abs(difference) * 1e9);
        if (size == 0.0) continue;
        sizes.push_back(size);
        arePositive.push_back(difference > 0.0);
    }
    if (sizes.empty()) return {};

    const std::vector<double> ranked = ranks(sizes);
    double positive = 0.0;
    double negative = 0.0;
    double squares = 0.0;
    for (std::size_t i = 0; i < ranked.size(); ++i) {
        (arePositive[i] ? positive : negative) += ranked[i];
        squares += ranked[i] * ranked[i];
    }
    const double lesser = std::min(positive, negative);
    const double tail = ranked.size() <= mostExactDifferences
                            ? exactRankSumChance(ranked, lesser)
                            : normalTail(std::abs(positive - negative) / std::sqrt(squares));
    return {lesser, (positive - negative) / (positive + negative), std::min(2.0 * tail, 1.0)};
}

std::vector<double> holmAdjusted(Sample pValues) {
    std::vector<std::size_t> order(pValues.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [pValues](std::size_t i) { return pValues[i]; });
    std::vector<double> adjusted(order.size());
    double highest = 0.0;
    for (std::size_t rank = 0; rank < order.size(); ++rank) {
        highest = std::max(highest, static_cast<double>(order.size() - rank) * pValues[order[rank]]);
        adjusted[order[rank]] = std::min(highest, 1.0);
    }
    return adjusted;
}

// If n differences all have one sign, p is 2 / 2^n.
std::size_t fewestDifferencesFor(std::size_t familySize) {
    return static_cast<std::size_t>(std::log2(2.0 * static_cast<double>(familySize) / significanceLevel)) + 1;
}

} // namespace poise::statistics
