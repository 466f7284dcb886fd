#pragma once

#include "engine/io/audio_reader.h"
#include "engine/support/progress.h"
#include "engine/support/workers.h"
#include "models/energy/programme_meter.h"

namespace poise {

/// In the model's unit. Each is empty where it cannot be measured.
struct ModelReading {
    std::optional<double> global;
    std::optional<double> maxShortTerm;
    std::optional<double> maxLongTerm;
};

struct Measurement {
    std::filesystem::path path;
    AudioInfo info; ///< With the length that was really read.
    ProgrammeReading programme;
    ModelReading model;
    std::vector<std::string> warnings;
};

/// Measures each file on its own, in one pass.
std::vector<Measurement> measure(std::span<const std::filesystem::path> files, const ModelInfo& model, Workers& workers,
                                 const ProgressListener& listener = {});

} // namespace poise
