#pragma once

#include "engine/listening/analysis/answers.h"

#include <map>

namespace poise::listening {

/// The scores of one trial.
struct ScoreSheet {
    using Row = std::vector<std::optional<double>>; ///< A score for each condition, or none.

    std::string trial;
    std::vector<std::string> conditions;
    std::vector<Purpose> purposes;
    std::map<std::string, Row> rows; ///< By listener.

    std::vector<double> scoresOf(std::size_t condition) const;
};

/// Those that are there.
std::vector<double> scoresIn(const ScoreSheet::Row& row);

/// A listener who rated one thing more than once has their mean.
std::vector<ScoreSheet> scoreSheets(const Answers& answers, Warnings& warnings);

/// The conditions that every trial has, with each listener's mean over the trials in which they rated them all.
ScoreSheet overallSheet(std::span<const ScoreSheet> sheets);

} // namespace poise::listening
