#pragma once

#include "engine/live/core_types.h"
#include "engine/support/stoppable_thread.h"
#include "models/dsp/smoothing.h"
#include "models/global_loudness.h"

#include <atomic>

namespace poise {

/// A meter that lets any loudness model hear the channels, at gains of the caller's choosing, without holding up the
/// audio thread.
///
/// Audio is gathered in batches of 190 ms, which fill the auditory models' SIMD lanes. A batch's readings are handed
/// over one batch later, however soon they were ready, so the faders do not depend on how threads are scheduled.
class ModelMeter final : private FrameObserver {
public:
    static constexpr std::size_t framesPerBatch = 19;
    static constexpr double batchSeconds = framesPerBatch * frameSeconds;

    /// How a channel is to be heard.
    struct Cue {
        double gainDb = 0.0, pan = 0.0;
        bool muted = false, playing = false;
    };

    /// As magnitudes: see `Loudness`.
    struct Reading {
        double longTerm = 0.0;     ///< For an energy model, the moving average of Ward's equation 5.5.
        double whilePlaying = 0.0; ///< Over the last 3 s in which it played; zero until it has played for 1 s.
    };

    explicit ModelMeter(const CoreSetup& setup);

    /// Audio thread. Takes one frame. Once a batch it returns each channel's reading, and otherwise nothing. If the
    /// helper has fallen behind it returns nothing, and audio is dropped unheard.
    std::span<const Reading> add(const AudioBlock& frame, std::span<const Cue> cues) noexcept;

    /// Audio thread.
    std::size_t lateBatches() const noexcept { return lateBatches_; }

private:
    struct Batch {
        AudioBuffer audio;
        std::vector<Cue> cues;
        std::vector<Reading> readings;
        std::size_t samples = 0;
    };
    struct Heard {
        std::size_t lines;
        std::vector<float> features;
        MovingAverage always, playing;
        RunningGlobalLoudness percentile;
        std::size_t framesPlayed = 0;
    };

    void workUntil(const StoppableThread::StopFlag& stopping);
    void hearNext();
    void onFrame() override;
    void keepFeatures();
    void keepLoudness();
    Reading read(std::size_t channel);

    // The helper's.
    ModelChoice choice_;
    std::unique_ptr<LoudnessModel> front_, back_; ///< Audio to features, and features at their gains to loudness.
    std::vector<Heard> channels_;
    std::vector<Replayed> replayed_;
    const Batch* replaying_ = nullptr;
    std::size_t modelFrames_ = 0;

    // The audio thread's.
    std::size_t frames_ = 0, samples_ = 0, handedOver_ = 0, lateBatches_ = 0;

    std::vector<Batch> batches_; ///< A ring. Those from `finished_` up to `offered_` are the helper's.
    std::atomic<std::size_t> offered_ = 0, finished_ = 0;
    StoppableThread helper_; // Last, so that it stops before the rest is destroyed.
};

} // namespace poise
