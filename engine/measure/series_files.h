#pragma once

#include "engine/io/text/csv_file.h"
#include "engine/session/model_choice.h"

namespace poise {

/// The CSV files of loudness and of specific loudness over time. Either path may be empty, and nothing is then written
/// to it. docs/commands.md gives the columns.
class SeriesFiles {
public:
    SeriesFiles(const std::filesystem::path& series, const std::filesystem::path& patterns);

    bool wantsSeries() const noexcept { return series_.has_value(); }

    /// `framePowers` are the file's own, one every 10 ms.
    void addSeries(const std::filesystem::path& file, const ModelChoice& choice, const FrameTiming& timing,
                   std::span<const Loudness> frames, std::span<const float> framePowers);

    /// Of the model's latest frame.
    void addPatterns(const std::filesystem::path& file, const LoudnessModel& model, std::size_t track,
                     std::size_t frame);

    /// The files appear when they are committed.
    [[nodiscard]] std::vector<PendingFile> finish() &&;

private:
    std::optional<CsvFile> series_, patterns_;
};

} // namespace poise
