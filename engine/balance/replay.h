#pragma once

#include "engine/analysis/features.h"
#include "engine/session/mixer_state.h"

#include <functional>

namespace poise {

/// A nonlinear model that hears some of a song's tracks from their stored spectra.
class Replayer final : private FrameObserver {
public:
    /// It hears every `step`th frame. The song must outlive it.
    Replayer(const ModelInfo& info, const Listening& listening, const SongFeatures& song, std::size_t firstTrack,
             std::size_t tracks, std::size_t step);

    const LoudnessModel& model() const noexcept { return *model_; }

    /// Plays `count` frames from `first`, and calls `onFrame` with the number of each. `mixer` has
    /// every track of the song.
    void play(const MixerState& mixer, std::size_t first, std::size_t count,
              const std::function<void(std::size_t frame)>& onFrame);

private:
    void onFrame() override;

    std::span<const TrackFeatures> tracks_;
    std::size_t firstTrack_;
    std::size_t step_;
    std::unique_ptr<LoudnessModel> model_;
    std::vector<const Spectra*> spectra_;
    std::vector<std::vector<float>> rows_;
    std::function<void()> onFrame_;
};

} // namespace poise
