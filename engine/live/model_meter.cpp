#include "engine/live/model_meter.h"

#include "engine/live/input_stage.h"
#include "engine/session/panning.h"
#include "models/dsp/denormals.h"

namespace poise {

ModelMeter::ModelMeter(const CoreSetup& setup)
    : choice_(setup.model), front_(choice_.info->create()), back_(choice_.info->create()),
      replayed_(setup.channels.size()) {
    // Every other frame is plenty for a reading that is averaged over seconds.
    ModelSetup modelSetup{
        .sampleRateHz = setup.sampleRateHz, .tracks = {}, .listening = choice_.listening, .frameStep = 2};
    for (const ChannelSetup& channel : setup.channels) modelSetup.tracks.push_back(defaultLayout(channel.lines));
    back_->prepare(modelSetup);
    modelSetup.detail = Detail::features;
    front_->prepare(modelSetup);

    const double rateHz = front_->timing().rateHz;
    const auto mostFrames = static_cast<std::size_t>(1.25 * batchSeconds * rateHz) + 2;
    const MovingAverage average{smoothingStep(1.5, rateHz)}; // Equation 5.4, for a window of 3 s.
    for (std::size_t i = 0; i < setup.channels.size(); ++i)
        channels_.push_back({setup.channels[i].lines, std::vector<float>(mostFrames * front_->features(i).size()),
                             average, average, RunningGlobalLoudness(rateHz)});

    constexpr std::size_t ringSize = 4;
    for (std::size_t i = 0; i < ringSize; ++i)
        batches_.push_back({AudioBuffer(linesOf(setup), framesPerBatch * FrameClock{setup.sampleRateHz}.longest()),
                            std::vector<Cue>(channels_.size()), std::vector<Reading>(channels_.size())});
    if (setup.pace == Pace::realTime) helper_.start([this](const auto& stopping) { workUntil(stopping); });
}

std::span<const ModelMeter::Reading> ModelMeter::add(const AudioBlock& frame, std::span<const Cue> cues) noexcept {
    const std::size_t current = offered_.load(std::memory_order_relaxed);
    Batch& batch = batches_[current % batches_.size()];
    for (std::size_t line = 0; line < frame.channels.size(); ++line)
        std::ranges::copy(frame[line], batch.audio[line] + samples_);
    samples_ += frame.frames;
    if (++frames_ % framesPerBatch != 0) return {};

    batch.samples = std::exchange(samples_, 0);
    std::ranges::copy(cues, batch.cues.begin());
    const std::size_t finished = finished_.load(std::memory_order_acquire);
    if (finished < current) ++lateBatches_;
    if (current + 1 - finished < batches_.size()) offered_.store(current + 1, std::memory_order_release);
    if (!helper_.isStarted()) hearNext();

    if (finished == std::exchange(handedOver_, finished)) return {};
    return batches_[(finished - 1) % batches_.size()].readings;
}

void ModelMeter::workUntil(const StoppableThread::StopFlag& stopping) {
    const ScopedNoDenormals noDenormals;
    // It looks for work, because waking it would take a system call on the audio thread.
    while (!stopping) {
        if (finished_.load(std::memory_order_relaxed) < offered_.load(std::memory_order_acquire))
            hearNext();
        else
            std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
}

void ModelMeter::hearNext() {
    const std::size_t number = finished_.load(std::memory_order_relaxed);
    Batch& batch = batches_[number % batches_.size()];
    modelFrames_ = 0;
    replaying_ = nullptr;
    front_->process(batch.audio.block(batch.samples), this);

    for (std::size_t i = 0; i < channels_.size(); ++i) {
        const Cue& cue = batch.cues[i];
        replayed_[i] = {channels_[i].features.data(), {}};
        if (!cue.muted) replayed_[i].powerGains = panPowerGains(cue.gainDb, cue.pan, channels_[i].lines);
    }
    replaying_ = &batch;
    back_->replay(replayed_, modelFrames_, this);

    for (std::size_t i = 0; i < channels_.size(); ++i) batch.readings[i] = read(i);
    finished_.store(number + 1, std::memory_order_release);
}

void ModelMeter::onFrame() {
    replaying_ ? keepLoudness() : keepFeatures();
}

void ModelMeter::keepFeatures() {
    for (std::size_t i = 0; i < channels_.size(); ++i) {
        const auto features = front_->features(i);
        std::ranges::copy(features, &channels_[i].features[modelFrames_ * features.size()]);
    }
    ++modelFrames_;
}

void ModelMeter::keepLoudness() {
    for (std::size_t i = 0; i < channels_.size(); ++i) {
        Heard& channel = channels_[i];
        const Loudness now = back_->loudness(i);
        channel.always(now.instantaneous);
        const Cue& cue = replaying_->cues[i];
        if (!cue.playing || cue.muted) continue;

        // Until its time constant has passed, the moving average is a plain one.
        const double value = choice_.usesBlocks() ? now.instantaneous : now.longTerm;
        const double step = std::max(channel.playing.step, 1.0 / static_cast<double>(++channel.framesPlayed));
        channel.playing.value += step * (value - channel.playing.value);
        channel.percentile.add(dbToPower(choice_.toLu(now.instantaneous)),
                               choice_.descriptor() == Descriptor::maxLongTerm ? now.longTerm : now.shortTerm);
    }
}

ModelMeter::Reading ModelMeter::read(std::size_t channel) {
    Heard& heard = channels_[channel];

    Reading reading{.longTerm = choice_.info->isEnergy() ? heard.always.value : back_->loudness(channel).longTerm};
    if (static_cast<double>(heard.framesPlayed) < back_->timing().rateHz) return reading;

    const bool mean = choice_.usesBlocks() || choice_.descriptor() == Descriptor::meanLongTerm ||
                      choice_.descriptor() == Descriptor::powerMean;
    constexpr double faintest = 1e-30; // Heard, though it may be wholly masked.
    reading.whilePlaying = std::max(faintest, mean ? heard.playing.value : heard.percentile.value());
    return reading;
}

} // namespace poise
