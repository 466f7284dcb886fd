#pragma once

#include "engine/io/job_context.h"
#include "engine/support/statistics.h"

#include <filesystem>
#include <string>

namespace poise::listening {

/// A sound, and the gain at which listeners found it as loud as the others.
struct MatchedLevel {
    std::string name;
    std::filesystem::path file;
    double gainDb = 0.0;
    std::optional<statistics::Interval> interval{};
    std::vector<double> listenersDb{}; ///< Each one's own gain, where the table has them.
};

/// Reads the table that docs/evaluation.md describes. The gains are shifted so that their mean is 0.
std::vector<MatchedLevel> readLevels(const std::filesystem::path& path, JobContext& job);

} // namespace poise::listening
