#pragma once

#include "engine/live/input_stage.h"

namespace poise {

/// A gate that keeps the microphone of a talker down while a band plays, unless the talker speaks. While the band
/// rests it does nothing. Only the constructor allocates.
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
        double power = 0.0;                        ///< Over the last few milliseconds.
        double bleedPower = 0.0, bleedRatio = 0.0; ///< The recent peaks of that while idle, alone and over the band's.
        double openSeconds = 0.0;                  ///< That are left.
        double gain = 1.0;
    };

    bool startsToSpeak(const Talker& talker, const ChannelReading& reading) const noexcept;
    double follow(double envelope, double power) const noexcept;

    double stepSeconds_, attack_, release_, forgetting_, opening_, closing_, returning_;
    std::vector<std::size_t> band_;
    std::vector<Talker> talkers_;
    double bandPower_ = 0.0, bandSeconds_ = 0.0;
};

} // namespace poise
