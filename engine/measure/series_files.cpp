#include "engine/measure/series_files.h"

#include <fmt/format.h>

namespace poise {

SeriesFiles::SeriesFiles(const std::filesystem::path& series, const std::filesystem::path& patterns) {
    if (!series.empty())
        series_.emplace(series).addRow("file,time_s,instantaneous,short_term,long_term,running_global");
    if (!patterns.empty()) patterns_.emplace(patterns);
}

void SeriesFiles::addSeries(const std::filesystem::path& file, const ModelChoice& choice, const ModelSeries& series) {
    if (!series_) return;
    const auto cell = [&choice](double magnitude) {
        const auto value = choice.inUnit(magnitude);
        return value ? fmt::format("{:.6g}", *value) : "";
    };
    const std::string name = csvText(file.string());
    for (std::size_t frame = 0; frame < series.frames.size(); ++frame) {
        const Loudness& now = series.frames[frame];
        series_->addRow(fmt::format("{},{:.6f},{},{},{},{}", name, secondsAt(series.timing, frame),
                                    cell(now.instantaneous), cell(now.shortTerm), cell(now.longTerm),
                                    cell(series.runningGlobal[frame])));
    }
}

void SeriesFiles::addPatterns(const std::filesystem::path& file, const LoudnessModel& model, std::size_t track,
                              std::size_t frame) {
    if (patterns_->empty())
        patterns_->addRow(fmt::format("file,time_s,ear,{:.1f}", fmt::join(patternFrequenciesHz(model), ",")));
    for (std::size_t ear = 0; ear < 2; ++ear)
        patterns_->addRow(fmt::format("{},{:.6f},{},{:.5g}", csvText(file.string()), secondsAt(model.timing(), frame),
                                      ear == 0 ? "left" : "right",
                                      fmt::join(model.pattern(track, ear).specificLoudness, ",")));
}

std::vector<PendingFile> SeriesFiles::finish() && {
    std::vector<PendingFile> files;
    if (series_) files.push_back(std::move(*series_).finish());
    if (patterns_) files.push_back(std::move(*patterns_).finish());
    return files;
}

} // namespace poise
