#pragma once

#include "engine/io/file.h"
#include "engine/results/measure_json.h"

namespace poise::cli {

/// Sones keep more places than decibels: the threshold of hearing is at 0.003.
std::string loudnessText(const ModelInfo& model, std::optional<double> value);

void printMeasurements(std::span<const Measurement> files, std::span<const ModelChoice> models);

/// A row for each file, with the plain values of its JSON or its error. It appears when it is committed.
[[nodiscard]] PendingFile measurementTable(const std::filesystem::path& path, std::span<const Measurement> files,
                                           std::span<const ModelChoice> models);

} // namespace poise::cli
