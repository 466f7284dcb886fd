#pragma once

#include "engine/live/input_stage.h"

namespace poise {

/// The automixer of speech, which shares one open microphone's worth of gain among talkers, after Dugan: each gets
/// the square root of its part of the total weighted power, so the squares of the gains always add up to 1.
class GainSharing {
public:
    /// `onStep` will be called `stepRateHz` times a second.
    GainSharing(const CoreSetup& setup, double stepRateHz);

    /// Sets each channel's share. A manual channel has all its gain, and one that is frozen or bypassed has an even
    /// share, so that its talker can be heard. They do not count in the total, and nor does a muted one.
    void onStep(std::span<const Sound> sounds, std::span<const double> unsharedGains, const Controls& controls,
                std::span<const ChannelReading> readings) noexcept;

    /// Multiplies each talker's gain, an amplitude, by its share.
    void applyTo(std::span<double> gains) const noexcept;
    void report(std::span<ChannelReading> readings) const noexcept;

private:
    struct Talker {
        std::size_t channel;
        double power = 0.0, claim = 0.0;
        bool sharing = false;
        MovingAverage share;
    };

    void favourChair(const Controls& controls, std::span<const ChannelReading> readings) noexcept;

    double attack_, release_, reverberation_;
    double othersPower_ = 0.0; ///< That of the loudest talker but the chair.
    std::size_t chairHoldSteps_, chairStepsLeft_ = 0;
    std::vector<Talker> talkers_;
};

} // namespace poise
