#pragma once

#include "engine/live/input_stage.h"
#include "engine/live/stream_leveller.h"

namespace poise {

/// Decides the two gains that the stream adds to the room's faders: one for the band, and one for the talkers. Each has
/// a leveller of its own, so a change from a song to talk moves neither. Only the constructor allocates.
class StreamRider {
public:
    /// One frame of the stream.
    struct Frame {
        std::span<const Sound> sounds;
        std::span<const double> channelGains;     ///< Those of the room, as amplitudes.
        double power = 0.0, unlimitedPower = 0.0; ///< K-weighted: of the whole stream, and of that before its limiter.
    };

    StreamRider(const CoreSetup& setup, const Controls& controls);

    void onFrame(const Frame& frame, const Controls& controls, std::span<const ChannelReading> readings) noexcept;

    /// As an amplitude.
    double gainOf(std::size_t channel) const noexcept { return channels_[channel].talker ? speech_.gain : band_.gain; }

    void report(StreamReading& reading) const noexcept;

private:
    struct Source {
        bool talker, voice;
        std::size_t instrument;   ///< The microphones of one group have the same number.
        double hopPower = 0.0;    ///< In the room's mix.
        double recentPower = 0.0; ///< The same, smoothed.
        double restSeconds = HUGE_VAL;
        double gainDb = 0.0; ///< Its pre-amp and fader at the last hop.

        /// It bridges the gaps between notes.
        bool playsInBand() const noexcept { return !talker && restSeconds < 0.55; }
    };

    struct Part {
        bool talkers;
        StreamLeveller leveller;
        double gain = 1.0;
        double hopPower = 0.0;         ///< Of the whole stream, before this part's gain.
        double recentPower = 0.0;      ///< Of its own channels in the room's mix.
        double idleSeconds = HUGE_VAL; ///< Since they last had more than bleed and noise.
        double idleShare = 1.0;        ///< 1 while it is idle, 0 while it is not, and between as that changes.
    };

    static std::vector<Source> sourcesOf(const CoreSetup& setup);
    Part firstPart(bool talkers, const CoreSetup& setup, const Controls& controls) const;
    double expectedLufs(bool talkers, const Controls& controls,
                        std::span<const ChannelReading> readings) const noexcept;
    void endHop(const Controls& controls, std::span<const ChannelReading> readings) noexcept;
    StreamLeveller::Hop takeHop(Part& part, const Controls& controls,
                                std::span<const ChannelReading> readings) noexcept;
    StreamLeveller::Activity bandActivity(const Controls& controls) const noexcept;
    void followSoloPiece(StreamLeveller::Hop& band) noexcept;
    void noticeBandEntry() noexcept;
    bool followTalkers() noexcept;
    void aimDuck(bool bandSounds) noexcept;
    void followIdleness(Part& part, double power) const noexcept;
    double gainDb(const Part& part) const noexcept { return targetLufs_ - part.leveller.levelLufs(); }
    void takeGains() noexcept;

    std::vector<Source> channels_;
    bool hasBothParts_;
    bool learnsLevels_; ///< The preset does. Until it has heard a channel, that channel's gate opens for any noise.
    double foldDb_;     ///< What the stream loses by having one side.
    double targetLufs_;
    Part band_, speech_;
    std::size_t frames_ = 0;
    std::size_t talker_ = 0; ///< The channel that spoke last.
    double voiceAloneSeconds_ = 0.0, instrumentAloneSeconds_ = 0.0;
    double talkSeconds_ = 0.0, duckSecondsLeft_ = 0.0, bedSecondsLeft_ = 0.0;
    double duckDb_ = 0.0, duckGoalDb_ = 0.0;
    MovingAverage heardPower_ = frameAverage(1.0), outputPower_ = frameAverage(1.0);
    double secondsShort_ = 0.0;
};

} // namespace poise
