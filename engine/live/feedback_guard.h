#pragma once

#include "engine/live/howl_detector.h"

namespace poise {

/// A guard against feedback. When any microphone hears a howl, it turns down the one that sends most of that tone to
/// the loudspeakers: far down until the tone has died, and then under a ceiling. Only the constructor allocates.
class FeedbackGuard {
public:
    FeedbackGuard(const CoreSetup& setup, const Controls& controls, Readings& readings);

    /// Call it each frame. It sets each channel's `feedbackDb` and ceiling, and brings its fader under that.
    void onFrame(const AudioBlock& frame, const ChannelSpectra& spectra, const Controls& controls,
                 std::span<ChannelReading> readings) noexcept;

    /// How far the ceiling has taken a channel down. A pre-fader monitor may be the loudspeaker at fault.
    double lastingCutDb(std::size_t channel) const noexcept { return strips_[channel].lastingCutDb; }

private:
    struct Strip {
        bool watched;
        unsigned ceilingResets;
        bool checking = false;
        HowlDetector detector{};
        double lastingCutDb = 0.0;

        // While it is ducked.
        double bin = 0.0;
        float powerWhenFound = 0.0F;
        bool ringing = false;
        double secondsRinging = 0.0;
    };

    void takeControls(std::size_t channel, const Controls& controls, ChannelReading& reading) noexcept;
    void answer(const Howl& howl, const AudioBlock& frame, const ChannelSpectra& spectra, const Controls& controls,
                std::span<ChannelReading> readings) noexcept;
    static void duck(Strip& strip, const ChannelSpectra::Spectrum& spectrum, ChannelReading& reading) noexcept;

    std::vector<Strip> strips_;
    std::size_t frames_ = 0;
};

} // namespace poise
