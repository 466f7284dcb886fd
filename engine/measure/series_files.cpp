#include "engine/measure/series_files.h"

#include "engine/support/errors.h"
#include "models/auditory/cam_scale.h"
#include "models/dsp/frame_clock.h"
#include "models/global_loudness.h"

#include <fmt/format.h>

namespace poise {
namespace {

double secondsAt(const FrameTiming& timing, std::size_t frame) {
    return timing.firstSeconds + static_cast<double>(frame) / timing.rateHz;
}

} // namespace

SeriesFiles::SeriesFiles(const std::filesystem::path& series, const std::filesystem::path& patterns) {
    if (!series.empty())
        series_.emplace(series).addRow("file,time_s,instantaneous,short_term,long_term,running_global");
    if (!patterns.empty()) patterns_.emplace(patterns);
}

void SeriesFiles::addSeries(const std::filesystem::path& file, const ModelChoice& choice, const FrameTiming& timing,
                            std::span<const Loudness> frames, std::span<const float> framePowers) {
    if (!series_) return;
    const auto cell = [&choice](double magnitude) {
        const auto value = choice.inUnit(magnitude);
        return value ? fmt::format("{:.6g}", *value) : "";
    };
    const std::string name = csvText(file.string());
    const auto framesPerReading = static_cast<std::size_t>(std::ceil(timing.rateHz / 20.0));
    RunningGlobalLoudness running(timing.rateHz);
    std::string global;
    for (std::size_t frame = 0; frame < frames.size(); ++frame) {
        const Loudness& now = frames[frame];
        const auto at =
            static_cast<std::size_t>(static_cast<double>(frame * FrameClock::framesPerSecond) / timing.rateHz);
        running.add(at < framePowers.size() ? framePowers[at] : 0.0, now.shortTerm);
        if (frame % framesPerReading == 0) global = cell(running.value());
        series_->addRow(fmt::format("{},{:.6f},{},{},{},{}", name, secondsAt(timing, frame), cell(now.instantaneous),
                                    cell(now.shortTerm), cell(now.longTerm), global));
    }
}

void SeriesFiles::addPatterns(const std::filesystem::path& file, const LoudnessModel& model, std::size_t track,
                              std::size_t frame) {
    if (!patterns_) return;
    if (model.patternCams().empty()) throw UsageError("this model has no specific-loudness pattern; try --model gm");
    if (patterns_->empty()) {
        std::string header = "file,time_s,ear";
        for (const double cam : model.patternCams()) header += fmt::format(",{:.1f}", hzOfCam(cam));
        patterns_->addRow(header);
    }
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
