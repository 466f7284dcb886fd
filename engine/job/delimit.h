#pragma once

#include "engine/io/job_context.h"
#include "engine/io/output_guard.h"
#include "engine/io/pcm.h"
#include "models/energy/programme_meter.h"

#include <filesystem>

namespace poise::restore {

struct DelimitRequest {
    std::filesystem::path input, output;
    std::filesystem::path weights{};            ///< Empty for Poise's own model.
    std::vector<std::filesystem::path> stems{}; ///< Of the input: files, folders or ZIP files.
    std::filesystem::path stemsFolder{};
    double share = 1.0;
    std::optional<double> loudnessLufs{}; ///< Empty for that of the input.
    PcmFormat samples = PcmFormat::int24;
    Overwrite overwrite = Overwrite::whatIsSafe;
};

struct Delimited {
    struct Reading {
        ProgrammeReading programme;
        std::optional<double> crestFactor;
    };

    Reading before, after;
    double loweredDb = 0.0; ///< To leave room for the peaks.
    std::vector<std::filesystem::path> stems;
};

/// Writes the restored file, and its stems under the same gain. None appears until all are complete.
Delimited delimit(const DelimitRequest& request, JobContext& job);

} // namespace poise::restore
