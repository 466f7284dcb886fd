#pragma once

#include "engine/io/file.h"
#include "engine/io/text/json_document.h"
#include "engine/measure/measure.h"

namespace poise::cli {

/// Sones keep more places than decibels: the threshold of hearing is at 0.003.
Json loudnessJson(const ModelInfo& model, std::optional<double> value);
std::string loudnessText(const ModelInfo& model, std::optional<double> value);
std::optional<double> phonsOf(const ModelInfo& model, std::optional<double> sones);

Json measurementJson(const Measurement& file, std::span<const ModelChoice> models);
void printMeasurements(std::span<const Measurement> files, std::span<const ModelChoice> models);

/// A row for each file, with the plain values of its JSON or its error. It appears when it is committed.
[[nodiscard]] PendingFile measurementTable(const std::filesystem::path& path, std::span<const Measurement> files,
                                           std::span<const ModelChoice> models);

} // namespace poise::cli
