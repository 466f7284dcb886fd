#pragma once

#include "engine/listening/analysis/screening.h"
#include "engine/listening/statistics/signed_rank.h"

/// The analysis of ABX and of A/B. A hit is a right answer in the first, and a choice of `a` in the second.
namespace poise::listening {

struct Tally {
    std::size_t hits = 0, misses = 0, ties = 0;

    std::size_t decided() const noexcept { return hits + misses; }

    /// Empty if there are only ties.
    std::optional<double> shareOfHits() const;

    /// The chance of so many hits or more from guessing.
    double chanceByGuessing() const;
};

struct PairSummary : Tally {
    std::string a{}, b{};
    std::size_t listeners = 0;
    std::optional<double> share{}; ///< Of hits, with ties left out.
    std::optional<statistics::Interval> interval{};
    double p = 1.0, holmP = 1.0;

    /// A listener's answers are not independent. So where enough listeners answered more than once, each gives one
    /// share, and the interval and the test of a preference are made on those. Otherwise the answers are pooled.
    bool isByListener = false;

    bool isSignificant() const noexcept { return holmP < statistics::significanceLevel; }
};

struct PairTrialSummary {
    std::string name;
    std::size_t listeners = 0;
    std::vector<PairSummary> pairs{};
};

struct NamedTally : Tally {
    std::string name{};
};

struct PairAnalysis {
    std::vector<PairTrialSummary> trials;
    std::optional<PairTrialSummary> overall;
    std::vector<NamedTally> conditions;     ///< For A/B: how often each was chosen, the most chosen first.
    std::map<std::string, Tally> listeners; ///< For ABX: each one's answers, whether excluded or not.
    Screening screening;
};

PairAnalysis analysePairs(const Answers& answers, const Rules& rules, Warnings& warnings);

} // namespace poise::listening
