#pragma once

#include "engine/live/exchange.h"
#include "engine/live/fader_law.h"
#include "engine/live/gain_sharing.h"
#include "engine/live/output_bus.h"

namespace poise {

class FeedbackGuard;
class StreamBus;
class TalkerGate;

/// The real-time mixer: gate, pre-amp, fader, gain sharing, pan, sum and master.
///
/// Time is cut into *steps*, of 10 ms or with talkers a quarter of that. Over each, every gain moves in a straight line
/// to a value that was chosen from earlier audio. So nothing is delayed, and block sizes change no sample.
///
/// One thread, the audio thread, calls `process`. One other may call `control` and `readings`. Only the constructor
/// and `control` allocate, and nothing locks.
class LiveCore {
public:
    struct Outputs {
        std::span<float* const> buses;      ///< Each side of each bus, in order, and then of the stream.
        std::span<float* const> channels{}; ///< Optional: each line after its fader, before pan and master.
        float* masterGains = nullptr;       ///< Optional: the gain of the main mix's master and limiter.
    };

    /// `controls` has an entry for each of the setup's channels and buses.
    LiveCore(const CoreSetup& setup, const Controls& controls);
    ~LiveCore();

    /// Of the buses. It is zero without look-ahead.
    std::size_t latencySamples() const noexcept { return buses_.front().master().latencySamples(); }

    /// The stream always looks ahead.
    std::size_t streamLatencySamples() const noexcept;

    /// Takes every channel's lines, in order. An output may be the same memory as an input.
    void process(const AudioBlock& inputs, const Outputs& outputs) noexcept;

    /// Audio thread.
    double preampDb(std::size_t channel) const noexcept { return now_.channels[channel].preampDb; }

    /// Audio thread. The readings of the last whole frame, and how many samples of the next have been played.
    const Readings& currentReadings() const noexcept { return now_; }
    std::size_t samplesIntoFrame() const noexcept { return position_; }

    /// Takes effect when the frame that is under way ends.
    void control(const Controls& controls) { controls_.send(controls); }

    /// As of the end of the last frame. They stay as they are until the next call.
    const Readings& readings() noexcept;

private:
    struct Strip {
        std::size_t lines;
        MovingAverage recentPower;
        double audible;  ///< From 0 when muted to 1.
        double polarity; ///< 1 or -1, and between them while it changes.
        bool unheard;
        double levellingDb;           ///< The gain that puts it at 0 LU, for pre-fader monitors.
        double preFaderGuardDb = 0.0; ///< As `ChannelReading::guardDb`, for those.
        Ramp direct{};
    };

    static Readings firstReadings(const CoreSetup& setup);
    std::size_t startOfStep(std::size_t step) const noexcept;
    void mix(const AudioBlock& lines, std::size_t at, const Outputs& outputs, std::size_t first) noexcept;
    void endStep() noexcept;
    void share(std::span<const Sound> sounds) noexcept;
    void endFrame(std::size_t samples) noexcept;
    void followHand(std::size_t channel, const Controls& controls) noexcept;
    void reportShares() noexcept;
    double wantedLevellingDb(std::size_t channel) const noexcept;
    void guard(std::size_t channel, const Sound& sound) noexcept;
    void takeGains() noexcept;
    void aimGains(std::size_t samples) noexcept;

    FrameClock clock_;
    std::size_t stepsPerFrame_;
    bool guards_;
    Exchange<Controls> controls_;
    Readings now_;
    std::unique_ptr<FaderLaw> law_;
    InputStage input_;
    std::unique_ptr<ChannelSpectra> spectra_;
    std::unique_ptr<FeedbackGuard> feedback_;
    std::optional<GainSharing> sharing_;
    std::unique_ptr<TalkerGate> talkerGate_;
    std::vector<Strip> strips_;
    std::vector<OutputBus> buses_;
    std::unique_ptr<StreamBus> stream_;
    double switchStep_, fadeStep_; ///< The parts of its way that a mute goes in one step, by hand and by a scene.
    std::vector<Sound> frameSounds_;
    std::vector<double> gains_, preFaderGains_;
    std::vector<double> unsharedGains_; ///< As amplitudes, for this frame.
    std::vector<double> gatedGains_;    ///< The same after the talkers' gate, for this step.
    std::size_t step_ = 0;              ///< Within the frame.
    std::size_t position_ = 0;          ///< Samples into the frame.
    Exchange<Readings> readings_;
};

} // namespace poise
