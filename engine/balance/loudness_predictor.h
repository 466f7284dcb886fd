#pragma once

#include "engine/analysis/activity.h"
#include "engine/balance/replay.h"
#include "engine/io/job_context.h"
#include "engine/session/model_choice.h"

namespace poise {

/// A predictor that tells how loud each track of an analysed song would be at other gains, by any model, without the
/// audio.
class LoudnessPredictor {
public:
    /// What a track that cannot be heard reads: 0.001 sone, a third of the threshold of hearing.
    static constexpr double inaudibleLu = -99.66;

    /// A rough prediction hears a fifth of the frames. Its levels are a little off, but follow the gains as the true
    /// ones do.
    enum class Care { exact, rough };

    /// The song must have been analysed for `choice`. It and the job must outlive this.
    LoudnessPredictor(const ModelChoice& choice, const SongFeatures& song, std::span<const Activity> activity,
                      JobContext& job, Care care = Care::exact);

    /// Each track's global loudness on the scale of `ModelChoice::toLu`.
    std::vector<double> levelsLu(const MixerState& mixer);

private:
    /// A piece of the work: one track from start to end, or where tracks mask each other, a stretch of all of them.
    struct Task {
        std::size_t firstTrack, tracks, firstFrame, endFrame;
        std::unique_ptr<Replayer> replayer{};
    };

    void divideWork();
    void run(Task& task, const MixerState& mixer, std::span<LoudnessSeries> series) const;

    ModelChoice choice_;
    const SongFeatures& song_;
    JobContext& job_;
    std::size_t step_;
    FrameTiming timing_;            ///< Of the frames that it hears.
    std::vector<double> atUnityLu_; ///< For a linear model.
    std::vector<SoundingGate> gates_;
    std::vector<Task> tasks_;
};

} // namespace poise
