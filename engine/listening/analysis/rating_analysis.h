#pragma once

#include "engine/listening/analysis/overall_sheet.h"
#include "engine/listening/analysis/screening.h"
#include "engine/listening/statistics/anova.h"
#include "engine/listening/statistics/signed_rank.h"

namespace poise::listening {

struct ConditionSummary {
    std::string name;
    Purpose purpose = Purpose::system;
    std::vector<double> scores{}; ///< One for each listener, sorted.
    double median = 0.0, mean = 0.0;
    double lowerQuartile = 0.0, upperQuartile = 0.0; ///< The medians of the halves, as in ITU-R BS.1534.
    double lowerWhisker = 0.0, upperWhisker = 0.0;   ///< The furthest scores within 1.5 times the box of it.
    std::vector<double> outliers{};
    std::optional<statistics::Interval> studentsInterval{}, bootstrapInterval{}; ///< Of the mean.
    std::optional<double> meanRank{};

    /// The one to show: the bootstrap's, if there are listeners enough for that.
    std::optional<statistics::Interval> interval() const {
        return bootstrapInterval ? bootstrapInterval : studentsInterval;
    }
};

/// Wilcoxon's test of `a` less `b`, on the listeners who rated both.
struct PairedTest : statistics::SignedRankTest {
    std::string a{}, b{};
    std::size_t listeners = 0;
    double meanDifference = 0.0;
    std::optional<statistics::Interval> interval{}; ///< The bootstrap's, of the mean difference.
    double holmP = 1.0;

    bool isSignificant() const noexcept { return holmP < statistics::significanceLevel; }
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
    std::vector<PairedTest> wilcoxon{};         ///< For each pair that two listeners or more rated.
    std::vector<PairedTest> againstReference{}; ///< Under BS.1116, of each condition's difference grades.
    std::optional<RankTest> friedman{};         ///< It needs two listeners and two conditions.
};

struct OverallSummary : TrialSummary {
    OverallBasis basis{};

    /// By condition and item, if at least half of the listeners rated everything. Otherwise it is by condition alone,
    /// on their means.
    std::optional<statistics::Anova> anova{};
};

struct RatingAnalysis {
    std::vector<TrialSummary> trials;
    std::optional<OverallSummary> overall;
    Screening screening;
};

RatingAnalysis analyseRatings(const Answers& answers, const Rules& rules, Warnings& warnings);

} // namespace poise::listening
