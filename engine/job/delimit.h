#pragma once

#include "engine/io/job_context.h"
#include "engine/io/output_guard.h"
#include "engine/io/pcm.h"
#include "engine/restore/delimiter_gain.h"
#include "models/dsp/decibels.h"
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

        std::optional<double> crestDb() const noexcept { return levelOfAmplitude(crestFactor.value_or(0.0)); }
    };

    Reading before, after;
    double loweredDb = 0.0; ///< To leave room for the peaks.
    std::vector<std::filesystem::path> stems;
};

/// A sound whose limiting has been undone. It heeds none of the request's outputs.
class Restoration {
public:
    /// The request and the job must outlive it.
    Restoration(const DelimitRequest& request, JobContext& job);

    const Delimited& result() const noexcept { return result_; }

    /// The input or one of its stems, under the gain that restores the input.
    std::unique_ptr<AudioReader> open(const std::filesystem::path& sound) const;

private:
    const DelimitRequest& request_;
    Caches& caches_;
    std::shared_ptr<const DelimiterGain> curve_;
    Delimited result_;
    double gainDb_ = 0.0;
};

/// Writes the restored file, and its stems under the same gain. None appears until all are complete.
Delimited delimit(const DelimitRequest& request, JobContext& job);

} // namespace poise::restore
