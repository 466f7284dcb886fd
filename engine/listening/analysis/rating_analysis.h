#pragma once

#include "engine/listening/analysis/screening.h"
#include "engine/support/statistics.h"

namespace poise::listening {

struct ConditionSummary {
    std::string name;
    Purpose purpose = Purpose::system;
    std::size_t count = 0;
    double median = 0.0, mean = 0.0;
    double lowerQuartile = 0.0, upperQuartile = 0.0; ///< The medians of the halves, as in ITU-R BS.1534.
    double lowerWhisker = 0.0, upperWhisker = 0.0;   ///< The furthest scores within 1.5 times the box of it.
    std::vector<double> outliers{};
    std::optional<statistics::Interval> interval{}; ///< Of the mean.
    std::optional<double> meanRank{};
};

/// Nemenyi's test.
struct Comparison {
    std::string a, b;
    double rankDifference = 0.0; ///< Positive if `a` is ranked higher.
    double p = 1.0;
};

/// Friedman's, on the listeners who rated every condition.
struct RankTest {
    std::size_t listeners = 0, degreesOfFreedom = 0;
    double chiSquared = 0.0, p = 1.0;
    std::vector<Comparison> comparisons{};
};

struct TrialSummary {
    std::string name;
    std::size_t listeners = 0;
    std::vector<ConditionSummary> conditions{};
    std::optional<RankTest> friedman{}; ///< It needs two listeners and two conditions.
};

struct RatingAnalysis {
    std::vector<TrialSummary> trials;
    std::optional<TrialSummary> overall;
    std::vector<ScreenedListener> listeners; ///< Those with faults are excluded.
};

enum class Screening { applied, skipped };

RatingAnalysis analyseRatings(const Answers& answers, Screening screening, Warnings& warnings);

} // namespace poise::listening
