#pragma once

#include "engine/listening/test.h"
#include "engine/support/warning.h"

namespace poise::listening {

struct Rating {
    std::string listener, trial, condition;
    Purpose purpose = Purpose::system;
    double score = 0.0;
    std::string comment{};
};

/// The gain of the variable sound, less that of the fixed one, at which a listener found them equally loud.
struct Match {
    std::string listener, fixed, variable;
    double db = 0.0;
};

/// Ratings or matches, but not both.
struct Answers {
    std::string title;
    std::vector<Rating> ratings;
    std::vector<Match> matches;
    std::optional<Test> test; ///< If they were read from one.
    std::vector<std::filesystem::path> files;
    Warnings warnings;
};

/// From a test's own results.
Answers answersInFolder(const std::filesystem::path& folder);

/// From webMUSHRA's mushra.csv or lms.csv, or a tidy table such as Poise writes.
Answers answersInTable(const std::filesystem::path& file);

} // namespace poise::listening
