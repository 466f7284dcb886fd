#pragma once

#include "engine/listening/answers/answers.h"

#include <cmath>

/// The steps of `readAnswers`.
namespace poise::listening {

/// From a test's own results.
Answers answersInFolder(const std::filesystem::path& folder);

/// What the tables that are read together share.
struct TableReading {
    ColumnChoices columns;
    bool hasSeveral = false;        ///< A table with no column for the listener is then one listener's.
    std::size_t anonymousCount = 0; ///< How many listeners have had to be numbered.
};

/// From any of webMUSHRA's files, or from a table with a row for each answer.
Answers answersInTable(const std::filesystem::path& file, TableReading& reading);

/// Names that differ only in letter case or in how they are coded become the commonest of them, with a warning. They
/// stay apart if the answers show that they are different things, as when one listener rated both in one trial.
void mergeSpellings(Answers& answers);

/// Rounded, so that 4.9 less 5 is -0.1.
inline double differenceGrade(double ofCondition, double ofReference) noexcept {
    return std::round((ofCondition - ofReference) * 1e6) / 1e6;
}

/// What a listener judged, apart from the trial: a condition, or a pair.
inline std::string subjectOf(const Rating& rating) {
    return rating.condition;
}

inline std::string subjectOf(const PairAnswer& pair) {
    return std::min(pair.a, pair.b) + '\n' + std::max(pair.a, pair.b);
}

inline std::string subjectOf(const Match& match) {
    return match.fixed + '\n' + match.variable;
}

} // namespace poise::listening
