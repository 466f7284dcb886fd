#pragma once

#include "engine/live/channel_spectra.h"

namespace poise {

/// A detector that tells how much of what a microphone hears is the sound of other channels.
///
/// In each of 16 bands it predicts the microphone's power as a weighted sum of the powers of the others, and of the
/// reverberation of that sum. The player can only add to that sum, so a weight falls quickly when the microphone is
/// quieter than predicted, and rises only while the two rise and fall together. Channels that are meant to hear one
/// source, such as those of a drum kit or a link, are not compared.
class BleedDetector {
public:
    explicit BleedDetector(const CoreSetup& setup);

    /// Call it with each new set of spectra.
    void add(const ChannelSpectra& spectra) noexcept;

    /// Judges what has been added since the last call, which should be 100 ms. It uses the channels' levels.
    void endHop(const Controls& controls, std::span<const ChannelReading> readings) noexcept;

    /// Of the channel's power in that hop, from 0 to 1.
    double bleedShare(std::size_t channel) const noexcept { return microphones_[channel].share; }

private:
    static constexpr Eigen::Index bands = 16;
    using Bands = Eigen::Array<float, bands, 1>;

    /// Of the changes in two spectra from hop to hop, over about the last second.
    struct Correlation {
        float product = 0.0F, heardSquared = 0.0F, predictedSquared = 0.0F;

        void add(const Bands& weights, const Bands& heardDb, const Bands& predictedDb) noexcept;
        float value() const noexcept;
    };

    /// One channel as heard by another.
    struct Path {
        Bands weights;
        std::size_t source;
        bool toTalker; ///< From a band, which may be louder in a talker's microphone than the talker is.
    };

    /// A part of the room's reverberation, which dies away at one rate.
    struct Tail {
        float decay; ///< In one hop.
        Bands weights = Bands::Constant(0.5F), power = Bands::Zero();
    };

    struct Microphone {
        std::vector<Path> paths{};
        float mostCheckedLeakage = 0.0F;              ///< Of each other player, if both are at their usual levels.
        Bands sum = Bands::Zero();                    ///< Of this hop's spectra so far.
        Bands power = Bands::Zero();                  ///< In the last hop.
        std::array<Tail, 2> tails{{{0.15F}, {0.5F}}}; ///< Their reverberation times are 0.7 s and 2 s.
        Bands lastHeardDb = Bands::Constant(silenceDb), lastPredictedDb = Bands::Constant(silenceDb);
        Correlation always{}, whileExplained{};
        float usualPower = 0.0F; ///< Zero until a sound check has locked it.
        float meanPower = 0.0F;  ///< Over about the last second.
        bool playing = false;
        std::size_t link = 0;
        std::size_t hopsExplained = 0;
        double share = 0.0;
    };

    bool counts(const Path& path, const Microphone& microphone) const noexcept;
    void judge(Microphone& microphone) noexcept;
    void learn(Microphone& microphone, const Bands& predicted, float following) noexcept;
    bool isLoudest(const Microphone& microphone) const noexcept;

    std::vector<Microphone> microphones_;
    int spectraInHop_ = 0;
};

} // namespace poise
