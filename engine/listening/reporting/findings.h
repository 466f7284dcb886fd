#pragma once

#include "engine/listening/analysis/matching_analysis.h"
#include "engine/listening/analysis/pair_analysis.h"
#include "engine/listening/analysis/rating_analysis.h"
#include "engine/support/figures.h"

/// An analysis in words and tables, for the terminal and the report alike.
namespace poise::listening {

using Lines = std::vector<std::string>;

/// Such as "p = 0.042" or "p < 0.001".
std::string chanceText(double p);

/// Such as "F(1.84, 23.90) = 12.31, p < 0.001, partial η² = 0.49, ε = 0.61", with the corrected degrees of freedom.
std::string effectText(const statistics::AnovaEffect& effect);

/// How many places a mean on this scale is shown to.
int placesFor(const Scale& scale);

/// The highest mean is first.
std::vector<const ConditionSummary*> ranking(const TrialSummary& trial);

// Ratings.
Figures rankingFigures(const TrialSummary& trial, int places);
Figures conditionFigures(const TrialSummary& trial, int places);
Figures trialFigures(std::span<const TrialSummary> trials);

enum class PairsShown { all, neighbours };

/// Each pair has its higher condition first. Neighbours are those that stand next to each other in the ranking.
Figures pairFigures(const TrialSummary& trial, PairsShown shown, int places);

Lines verdictsOn(const OverallSummary& overall);
Lines verdictsOn(const TrialSummary& trial, int places);

// ABX and A/B.
Figures pairFigures(const PairTrialSummary& trial, Method method);
Figures trialFigures(std::span<const PairTrialSummary> trials, Method method);
Figures figuresOf(std::span<const NamedTally> conditions);
Figures figuresOf(const std::map<std::string, Tally>& listeners, const Screening& screening);
Lines verdictsOn(const PairTrialSummary& trial, Method method);

// Matching.
Figures figuresOf(std::span<const SoundLevel> sounds);
Figures figuresOf(std::span<const MatchingListener> listeners);
Lines verdictsOn(const MatchingAnalysis& analysis);

// Screening.
Figures figuresOf(const Screening& screening);
Lines exclusionsIn(const Screening& screening);

} // namespace poise::listening
