#pragma once

#include "engine/live/input_stage.h"

namespace poise {

/// A gate that keeps a talker's microphone down while a band plays, unless the talker speaks. While the band rests it
/// does nothing. Only the constructor allocates.
///
/// The rider tells speech from bleed, but needs a few tenths of a second. So that no first word is lost, the gate also
/// opens at once, for about that long, on a sound that stands out from the recent bleed.
class TalkerGate {
public:
    /// `onStep` will be called `stepRateHz` times a second.
    TalkerGate(const CoreSetup& setup, double stepRateHz);

    void onStep(std::span<const Sound> sounds, const Controls& controls,
                std::span<const ChannelReading> readings) noexcept;

    /// Multiplies each talker's gain, an amplitude, by the gate's.
    void applyTo(std::span<double> gains) const noexcept;

    /// Adds the gate's gain to each talker's share.
    void report(std::span<ChannelReading> readings) const noexcept;

private:
    struct Talker {
        std::size_t channel;
        double power = 0.0;
        double bleedPower = 0.0, bleedRatio = 0.0; ///< The recent peaks of that while idle, alone and over the band's.
        double openSeconds = 0.0;                  ///< Those that are left.
        double gain = 1.0;
    };

    double envelope(double last, double power) const noexcept;
    void listen(Talker& talker, const Sound& sound, const ChannelReading& reading) const noexcept;

    double stepSeconds_;
    double attack_, release_, forgetting_; ///< Of the powers, for one step.
    double opening_, closing_, returning_; ///< Of the gain.
    std::vector<std::size_t> band_;
    std::vector<Talker> talkers_;
    double bandPower_ = 0.0;
    double bandSeconds_ = 0.0; ///< For how much longer the band counts as playing.
};

} // namespace poise
