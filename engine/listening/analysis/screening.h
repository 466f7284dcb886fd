#pragma once

#include "engine/listening/analysis/score_sheet.h"

namespace poise::listening {

struct ScreenedListener {
    std::string name;
    std::size_t trials = 0;
    std::optional<double> pearson{}, spearman{}; ///< Of their scores with the medians of everyone else's.
    std::optional<double> repeatDifference{};    ///< The mean distance between their scores of one stimulus.
    std::vector<std::string> faults{};           ///< Any is reason to exclude them.
};

struct Screening {
    Rules rules; ///< Those that were applied.
    std::vector<ScreenedListener> listeners;

    std::set<std::string> excludedNames() const;
};

/// Applies the rules as docs/listening-analysis.md gives them, and warns if they exclude over a third of the listeners.
/// `sheets` has everyone's ratings, if the answers are ratings.
Screening screen(const Answers& answers, std::span<const ScoreSheet> sheets, const Rules& rules, Warnings& warnings);

} // namespace poise::listening
