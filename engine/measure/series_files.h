#pragma once

#include "engine/io/text/csv_file.h"
#include "engine/measure/model_series.h"

namespace poise {

/// The CSV files of loudness and of specific loudness over time. Either path may be empty, and nothing is then written
/// to it. docs/commands.md gives the columns.
class SeriesFiles {
public:
    SeriesFiles(const std::filesystem::path& series, const std::filesystem::path& patterns);

    bool wantsSeries() const noexcept { return series_.has_value(); }
    bool wantsPatterns() const noexcept { return patterns_.has_value(); }

    void addSeries(const std::filesystem::path& file, const ModelChoice& choice, const ModelSeries& series);

    /// Of the model's latest frame, if they are wanted.
    void addPatterns(const std::filesystem::path& file, const LoudnessModel& model, std::size_t track,
                     std::size_t frame);

    /// The files appear when they are committed.
    [[nodiscard]] std::vector<PendingFile> finish() &&;

private:
    std::optional<CsvFile> series_, patterns_;
};

} // namespace poise
