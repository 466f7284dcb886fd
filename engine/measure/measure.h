#pragma once

#include "engine/io/audio_reader.h"
#include "engine/io/job_context.h"
#include "engine/io/output_guard.h"
#include "engine/measure/dynamics.h"
#include "engine/measure/model_series.h"
#include "engine/measure/model_tally.h"
#include "engine/support/limits.h"

namespace poise {

struct Measurement {
    std::filesystem::path path;
    std::size_t stream = 0; ///< Which of the file's audio streams, if it has several, or else zero.
    AudioInfo info{};       ///< With the length that was really read.
    ProgrammeReading programme{};
    std::vector<ModelReading> models{}; ///< For each that was asked for.
    std::vector<ModelSeries> series{};  ///< The same, if the request keeps them.
    std::optional<Dynamics> dynamics{};
    std::vector<std::string> warnings{};
    std::string error{}; ///< If this is not empty, there is nothing else to tell of the file.

    /// Its path, and any stream, as in "show.mp4 #2".
    std::string label() const;
};

struct MeasureRequest {
    static constexpr double usualWindowSeconds = 0.4;
    static constexpr Limits windowLimitsSeconds{0.05, 3600.0};

    std::vector<std::filesystem::path> inputs{}; ///< Files, folders and ZIP files.
    std::vector<ModelChoice> models{};
    std::optional<double> dynamicsWindowSeconds{};     ///< Empty for no dynamics.
    std::filesystem::path seriesFile{}, patternFile{}; ///< Empty for none. They tell of one model.
    std::filesystem::path tableFile{}; ///< Empty for none. `writeTable` writes it, and it appears with the others.
    std::function<PendingFile(std::span<const Measurement>)> writeTable{};
    Overwrite overwrite = Overwrite::whatIsSafe;
    bool keepsSeries = false, keepsPatterns = false; ///< In the measurements. Patterns come with the series.
};

/// Reads a sound to its end, and measures it as `measure` would a file that held it.
Measurement measureSound(std::unique_ptr<AudioReader> reader, const ModelChoice& model);

/// Decodes each file once, whatever the number of models. A model of masking hears several files as sounding together,
/// and so has them decoded again.
std::vector<Measurement> measure(const MeasureRequest& request, JobContext& job);

} // namespace poise
