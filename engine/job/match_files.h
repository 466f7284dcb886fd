#pragma once

#include "engine/io/job_context.h"
#include "engine/job/matching_gains.h"

namespace poise {

struct MatchRequest {
    static constexpr Limits meanLimitsLufs{-60.0, 0.0};

    std::vector<std::filesystem::path> inputs; ///< Files, folders and ZIP files.
    std::filesystem::path folder;              ///< Empty to write nothing.
    ModelChoice model{};
    std::filesystem::path likeFile{}; ///< Empty for none.
    std::optional<double> meanLufs{};
    Overwrite overwrite = Overwrite::whatIsSafe;
};

struct MatchedFiles {
    std::vector<std::filesystem::path> inputs, outputs;
    std::vector<Playable> sounds; ///< As they came. They need the job's caches.
    MatchedSounds matched;
};

/// Writes equally loud copies, which differ from the files by a gain alone. None appears until all are complete.
MatchedFiles matchFiles(const MatchRequest& request, JobContext& job);

} // namespace poise
