#pragma once

#include "engine/io/job_context.h"
#include "engine/listening/matching_gains.h"

namespace poise::listening {

struct MatchRequest {
    std::vector<std::filesystem::path> inputs; ///< Files, folders and ZIP files.
    std::filesystem::path folder;
    ModelChoice model{};
    std::filesystem::path likeFile{}; ///< Empty for none.
    std::optional<double> meanLufs{};
    Overwrite overwrite = Overwrite::whatIsSafe;
};

struct MatchedFiles {
    std::vector<std::filesystem::path> inputs, outputs;
    MatchedSounds matched;
};

/// Writes equally loud copies, which differ from the files by a gain alone. None appears until all are complete.
MatchedFiles matchFiles(const MatchRequest& request, JobContext& job);

} // namespace poise::listening
