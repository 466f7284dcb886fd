#pragma once

#include "engine/listening/analysis/score_sheet.h"

#include <set>

namespace poise::listening {

struct ScreenedListener {
    std::string name;
    std::size_t trials = 0;
    std::optional<double> pearson{}, spearman{}; ///< Of their scores with the medians of everyone else's.
    std::vector<std::string> faults{};           ///< Any is reason to exclude them.
};

/// The rules of ITU-R BS.1534 and the checks of Ward 2017, section 5.4.2, as docs/listening-analysis.md gives them.
std::vector<ScreenedListener> screen(std::span<const ScoreSheet> sheets);

std::set<std::string> excludedNames(std::span<const ScreenedListener> listeners);

} // namespace poise::listening
