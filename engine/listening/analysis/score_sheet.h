#pragma once

#include "engine/listening/answers/answers.h"

namespace poise::listening {

/// The scores of one trial.
struct ScoreSheet {
    using Row = std::vector<std::optional<double>>; ///< A score for each condition, or none.

    std::string trial;
    std::vector<std::string> conditions{};
    std::vector<Purpose> purposes{};
    std::map<std::string, Row> rows{}; ///< By listener.

    /// By listener: for each condition that they rated more than once, the mean distance between those scores.
    std::map<std::string, std::vector<double>> repeatDifferences{};

    std::vector<double> scoresOf(std::size_t condition) const;
};

/// Those that are there.
std::vector<double> scoresIn(const ScoreSheet::Row& row);

/// Of the ratings that are counted, less those of some listeners. One who rated a thing more than once has their mean.
std::vector<ScoreSheet> scoreSheets(const Answers& answers, const std::set<std::string>& excludedListeners);

} // namespace poise::listening
