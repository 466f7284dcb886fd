#pragma once

#include "engine/listening/answers/answers.h"

namespace poise::listening {

/// What a user may say of how answers are to be analysed. What is empty takes its default.
struct AnalysisOptions {
    std::string reference{};
    std::vector<std::string> anchors{}, midAnchors{}, excludedTrials{};
    std::optional<std::vector<std::string>> screening{}; ///< The names of the rules.
};

/// Gives the answers the purposes that the user names, stops counting the trials that are left out, and returns the
/// rules that are to screen the listeners. Throws a `UsageError` for a name that the answers do not have.
Rules prepareAnalysis(const AnalysisOptions& options, Answers& answers);

/// The test's own, or else 0 to 100 if the scores look like that, or else from the lowest score to the highest.
Scale scaleOf(const Answers& answers);

} // namespace poise::listening
