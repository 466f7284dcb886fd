#pragma once

#include "engine/listening/analysis/score_sheet.h"

namespace poise::listening {

/// What the overall result rests on.
struct OverallBasis {
    std::vector<std::string> trials, leftOutTrials, leftOutConditions;
    std::size_t incompleteRows = 0; ///< How many trials of single listeners are left out for lacking a score.

    /// Whether listeners rated scattered stimuli, as in a crowd's MOS test. A listener's mean for a condition is then
    /// over whatever they rated of it. Otherwise it is over the trials in which they rated every condition.
    bool isScattered = false;
};

struct OverallSheet {
    ScoreSheet means; ///< Each listener's, over the trials.
    OverallBasis basis;

    /// The scores of the listeners who lack none, by listener, then by trial, then by condition.
    std::vector<double> completeScores;
};

/// Conditions can be compared only over trials that have them all, so this takes the conditions and trials that keep
/// the most scores. It warns of all that it leaves out, and is empty if trials have too little in common.
std::optional<OverallSheet> overallSheet(std::span<const ScoreSheet> sheets, Method method, Warnings& warnings);

} // namespace poise::listening
