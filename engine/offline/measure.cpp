#include "engine/offline/measure.h"

#include "models/dsp/decibels.h"
#include "models/energy/gating.h"

namespace poise {
namespace {

class ModelMeter final : private FrameObserver {
public:
    ModelMeter(const ModelInfo& model, const AudioInfo& audio) : model_(model.create()) {
        model_->prepare({.sampleRateHz = audio.sampleRateHz, .tracks = {audio.layout}});
    }

    void process(const AudioBlock& block) { model_->process(block, this); }

    ModelReading reading() const {
        return {integratedLoudness(log_.shortTerm), levelOfPower(log_.highest.shortTerm),
                levelOfPower(log_.highest.longTerm)};
    }

private:
    void onFrame() override { log_.add(model_->loudness(0)); }

    std::unique_ptr<LoudnessModel> model_;
    LoudnessLog log_;
};

Measurement measureFile(const std::filesystem::path& path, const ModelInfo& model, Progress& progress) {
    const auto reader = openAudio(path);
    AudioInfo info = reader->info();
    ProgrammeMeter meter(info.sampleRateHz, info.layout);
    std::optional<ModelMeter> modelMeter; // Empty where the programme meter is the model.
    if (model.name != "ebu") modelMeter.emplace(model, info);

    constexpr std::size_t stepFrames = 8192;
    AudioBuffer audio(info.channels(), stepFrames);
    info.frames = 0;
    info.exactLength = true;
    while (const std::size_t frames = reader->read(audio.channels(), stepFrames)) {
        meter.process(audio.block(frames));
        if (modelMeter) modelMeter->process(audio.block(frames));
        info.frames += frames;
        progress.advance(frames);
    }
    const ProgrammeReading programme = meter.reading();
    const ModelReading asEbu{programme.integratedLufs, programme.maxMomentaryLufs, programme.maxShortTermLufs};
    return {path, info, programme, modelMeter ? modelMeter->reading() : asEbu, reader->warnings()};
}

} // namespace

std::vector<Measurement> measure(std::span<const std::filesystem::path> files, const ModelInfo& model, Workers& workers,
                                 const ProgressListener& listener) {
    std::size_t totalFrames = 0;
    for (const auto& path : files) totalFrames += openAudio(path)->info().frames;
    Progress progress(listener, "Measuring", totalFrames);

    std::vector<Measurement> results(files.size());
    workers.forEach(files.size(), [&](std::size_t i) { results[i] = measureFile(files[i], model, progress); });
    return results;
}

} // namespace poise
