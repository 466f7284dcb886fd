#pragma once

#include "engine/analysis/model_feed.h"
#include "models/energy/programme_meter.h"

namespace poise {

/// The meters for what a player has played.
class PlaybackMeters {
public:
    PlaybackMeters(int sampleRateHz, const Listening& listening);
    PlaybackMeters(const PlaybackMeters&) = delete;
    PlaybackMeters& operator=(const PlaybackMeters&) = delete;

    /// The left and right of the mix, and then of one track.
    void hear(const AudioBlock& tapped);

    std::optional<double> momentaryLufs() const;
    std::optional<double> shortTermLufs() const;
    std::optional<double> truePeakDbtp() const { return mix_.truePeakDbtp(); }

    /// The track's specific loudness in the left ear and the right, in sones per Cam, by `gm` (Ward 2017, section 4.5).
    const std::array<std::vector<float>, 2>& patterns() const noexcept { return patterns_; }
    std::span<const double> cams() const noexcept { return track_.model().patternCams(); }
    double trackSones() const noexcept { return track_.model().loudness(0).shortTerm; }

private:
    void smoothPatterns(const LoudnessModel& model);

    ProgrammeMeter mix_;
    ModelFeed track_;
    std::array<std::vector<float>, 2> patterns_;
};

} // namespace poise
