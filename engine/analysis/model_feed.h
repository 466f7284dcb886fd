#pragma once

#include "models/loudness_model.h"

#include <cmath>
#include <functional>
#include <limits>

namespace poise {

/// How many of a model's frames tell of moments within a sound of this length.
inline std::size_t framesWithin(const FrameTiming& timing, std::size_t samples, int sampleRateHz) noexcept {
    // A frame that is stamped with its end needs the sound to last until then. One stamped with its centre does not.
    const double frames = static_cast<double>(samples) / sampleRateHz * timing.rateHz;
    return static_cast<std::size_t>(timing.firstSeconds > 0.0 ? std::floor(frames + 1e-6) : std::ceil(frames - 1e-6));
}

/// A wrapper that takes a model through a whole stream, and hides its latency: `onFrame` is called once for each frame
/// within it.
class ModelFeed final : private FrameObserver {
public:
    using Listener = std::function<void(const LoudnessModel&, std::size_t frame)>;

    ModelFeed(const ModelInfo& info, const ModelSetup& setup, Listener onFrame)
        : model_(info.create()), sampleRateHz_(setup.sampleRateHz), onFrame_(std::move(onFrame)) {
        model_->prepare(setup);
        for (const ChannelLayout& layout : setup.tracks) channels_ += layout.size();
    }

    const LoudnessModel& model() const noexcept { return *model_; }

    void process(const AudioBlock& block) {
        samples_ += block.frames;
        model_->process(block, this);
    }

    /// Ends the stream with this much silence, whose frames count as part of it.
    void finishAfter(double seconds) {
        playSilence(static_cast<std::size_t>(seconds * sampleRateHz_));
        finish();
    }

    /// Completes the frames that lie within the stream.
    void finish() {
        lastFrame_ = framesWithin(model_->timing(), samples_, sampleRateHz_);
        playSilence(model_->timing().latencySamples);
    }

private:
    void playSilence(std::size_t samples) {
        const std::vector<float> silence(samples);
        process({std::vector(channels_, silence.data()), samples});
    }

    void onFrame() override {
        if (frame_ < lastFrame_) onFrame_(*model_, frame_++);
    }

    std::unique_ptr<LoudnessModel> model_;
    int sampleRateHz_;
    Listener onFrame_;
    std::size_t channels_ = 0, samples_ = 0, frame_ = 0;
    std::size_t lastFrame_ = std::numeric_limits<std::size_t>::max();
};

} // namespace poise
