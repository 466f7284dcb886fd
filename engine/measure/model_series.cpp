#include "engine/measure/model_series.h"

#include "engine/support/errors.h"
#include "models/auditory/cam_scale.h"
#include "models/dsp/frame_clock.h"
#include "models/global_loudness.h"

namespace poise {

void ModelSeries::addPatterns(const LoudnessModel& model, std::size_t track) {
    if (patternHz.empty()) patternHz = patternFrequenciesHz(model);
    for (std::size_t ear = 0; ear < 2; ++ear) {
        const auto values = model.pattern(track, ear).specificLoudness;
        specificLoudness.insert(specificLoudness.end(), values.begin(), values.end());
    }
}

void ModelSeries::finish(std::span<const float> framePowers) {
    const auto framesPerReading = static_cast<std::size_t>(std::ceil(timing.rateHz / 20.0));
    RunningGlobalLoudness running(timing.rateHz);
    for (std::size_t frame = 0; frame < frames.size(); ++frame) {
        const auto at =
            static_cast<std::size_t>(static_cast<double>(frame * FrameClock::framesPerSecond) / timing.rateHz);
        running.add(at < framePowers.size() ? framePowers[at] : 0.0, frames[frame].shortTerm);
        runningGlobal.push_back(frame % framesPerReading == 0 ? running.value() : runningGlobal.back());
    }
}

std::vector<double> patternFrequenciesHz(const LoudnessModel& model) {
    if (model.patternCams().empty()) throw UsageError("this model has no specific-loudness pattern; try --model gm");
    std::vector<double> frequencies;
    for (const double cam : model.patternCams()) frequencies.push_back(hzOfCam(cam));
    return frequencies;
}

} // namespace poise
