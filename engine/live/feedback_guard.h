#pragma once

#include "engine/live/howl_detector.h"

namespace poise {

/// A guard against feedback. When any microphone hears a howl, it turns down the one that sends most of that tone to
/// the loudspeakers: far down until the tone has died, and then under a ceiling. A tone that may be something else
/// counts as feedback only if it dies when the channel is turned down. Only the constructor allocates.
class FeedbackGuard {
public:
    FeedbackGuard(const CoreSetup& setup, const Controls& controls, Readings& readings);

    /// Call it each frame. It sets each channel's `feedbackDb` and ceiling, and brings its fader under that.
    void onFrame(const AudioBlock& frame, const ChannelSpectra& spectra, const Controls& controls,
                 std::span<ChannelReading> readings) noexcept;

    /// How far the ceiling has taken a channel down. A pre-fader monitor may be the loudspeaker at fault.
    double lastingCutDb(std::size_t channel) const noexcept { return strips_[channel].lastingCutDb; }

private:
    /// A tone for which a channel has been turned far down.
    struct Duck {
        Howl howl;
        double hz;
        float power; ///< When it was found.
        double seconds = 0.0;
    };

    struct Strip {
        bool watched;
        unsigned ceilingResets;
        bool checking;
        std::optional<Duck> duck{};
        bool cleared = false; ///< It is overloaded, but ducking it has shown that this is not feedback.
        double lastingCutDb = 0.0;
    };

    void findHowls(const AudioBlock& frame, const ChannelSpectra& spectra, const Controls& controls,
                   std::span<ChannelReading> readings) noexcept;
    void takeControls(std::size_t channel, const Controls& controls, ChannelReading& reading) noexcept;
    std::optional<std::size_t> sourceOf(const Howl& howl, const ChannelSpectra& spectra, const Controls& controls,
                                        std::span<const ChannelReading> readings) const noexcept;
    static void continueDuck(Strip& strip, const ChannelSpectra::Spectrum& spectrum, ChannelReading& reading) noexcept;
    static void lowerCeiling(Strip& strip, ChannelReading& reading) noexcept;

    std::vector<Strip> strips_;
    std::vector<HowlDetector> detectors_;
    std::size_t frames_ = 0;
};

} // namespace poise
