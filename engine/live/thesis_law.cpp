#include "engine/live/fader_law.h"
#include "engine/live/gate.h"
#include "engine/live/model_meter.h"

namespace poise {
namespace {

/// From sones to phons, by a table, as the model's own function allocates.
class PhonScale {
public:
    explicit PhonScale(const ModelInfo& model) {
        for (int octave = lowestOctave; octave <= highestOctave; ++octave)
            phons_.push_back(model.phonsOf(std::exp2(octave)));
    }

    double operator()(double sones) const noexcept {
        const double place = std::clamp<double>(std::log2(sones), lowestOctave, highestOctave - 1e-9) - lowestOctave;
        const auto below = static_cast<std::size_t>(place);
        return std::lerp(phons_[below], phons_[below + 1], place - std::floor(place));
    }

private:
    static constexpr int lowestOctave = -9, highestOctave = 9;
    std::vector<double> phons_;
};

/// Ward 2017, section 5.3, faults and all.
class ThesisLaw final : public FaderLaw {
public:
    ThesisLaw(const CoreSetup& setup, Readings& readings)
        : feedback_(setup.preset == Preset::thesis), strips_(setup.channels.size()), cues_(strips_.size()),
          meter_(setup) {
        if (setup.model.info->unit == LoudnessUnit::sone) {
            if (feedback_)
                levelPerLu_ = std::log10(2.0); // Twice the sones is 10 LU in a target, and 3 dB in 5.7.
            else
                phons_.emplace(*setup.model.info);
        }
        const double evenDb = -2.0 * powerToDb(static_cast<double>(strips_.size()));
        for (std::size_t i = 0; i < strips_.size(); ++i) {
            const ChannelSetup& channel = setup.channels[i];
            ChannelReading& reading = readings.channels[i];
            reading.faderDb = channel.gainDb ? *channel.gainDb - channel.preampDb : evenDb;
            reading.levelLufs = channel.levelLufs;
            reading.heard = reading.levelLufs.has_value();
            reading.locked = channel.levelLufs.has_value();
        }
    }

    void onFrame(const HeardFrame& frame, const Controls& controls, Readings& readings) noexcept override {
        const bool checkChanged = controls.soundCheck != std::exchange(soundCheck_, controls.soundCheck);
        for (std::size_t i = 0; i < strips_.size(); ++i) {
            ChannelReading& reading = readings.channels[i];
            if (checkChanged) reading.locked = !soundCheck_ && reading.levelLufs;
            listen(strips_[i], frame.sounds[i], controls.automatic(i), reading);
            cues_[i] = {.gainDb = feedback_ ? reading.gainDb() + frame.masterDb : reading.preampDb,
                        .pan = controls.channels[i].pan,
                        .muted = controls.channels[i].state == ChannelState::muted};
        }
        const auto heard = meter_.add(frame.audio, cues_);
        for (std::size_t i = 0; i < heard.size(); ++i) strips_[i].levelDb = levelOf(heard[i].longTerm);
        readings.lateModelBatches = meter_.lateBatches();
        moveFaders(controls, readings.channels);
    }

private:
    struct Strip {
        DynamicGate gate;
        PreAmp preamp{0.0};
        MovingAverage playingPower = frameAverage(5.0);
        std::optional<double> levelDb;
    };

    static void listen(Strip& strip, const Sound& sound, bool automatic, ChannelReading& reading) noexcept {
        const bool active = strip.gate(sound.power);
        strip.preamp.follow(sound.peak);
        reading.gate = active ? GateState::open : GateState::closed;
        reading.thresholdDb = strip.gate.thresholdDbfs();
        if (!active || !automatic || reading.locked) return;
        reading.preampDb = strip.preamp.next(reading.preampDb);
        reading.levelLufs = levelOfPower(strip.playingPower(sound.weightedPower));
        reading.heard = reading.levelLufs.has_value();
    }

    /// 5.6 and 5.7
    std::optional<double> levelOf(double magnitude) const noexcept {
        return phons_ && magnitude > 0.0 ? (*phons_)(magnitude) : levelOfPower(magnitude);
    }

    /// 5.11 to 5.14
    void moveFaders(const Controls& controls, std::span<ChannelReading> readings) noexcept {
        const auto active = [&](std::size_t i) {
            return readings[i].gate == GateState::open && strips_[i].levelDb && !cues_[i].muted;
        };
        const auto excessDb = [&](std::size_t i) {
            return *strips_[i].levelDb - levelPerLu_ * controls.channels[i].modelTargetLu;
        };
        double sumDb = 0.0;
        double count = 0.0;
        for (std::size_t i = 0; i < strips_.size(); ++i) {
            if (!active(i)) continue;
            sumDb += excessDb(i);
            ++count;
        }
        for (std::size_t i = 0; i < strips_.size(); ++i) {
            if (!active(i)) continue;
            const double errorDb = sumDb / count - excessDb(i);
            double& faderDb = readings[i].faderDb;
            const double moveDb = feedback_ ? errorDb : errorDb - faderDb;
            readings[i].loudnessLu = controls.channels[i].modelTargetLu - moveDb / levelPerLu_;
            if (controls.automatic(i)) faderDb = faderLimitsDb.clamp(faderDb + faderStep_ * moveDb);
        }
    }

    bool feedback_;
    double levelPerLu_ = 1.0;
    std::optional<PhonScale> phons_;
    /// The thesis gives no time constant. This one is long enough for the feedback loop not to ring.
    double faderStep_ = frameAverage(4.0).step;
    bool soundCheck_ = false;
    std::vector<Strip> strips_;
    std::vector<ModelMeter::Cue> cues_;
    ModelMeter meter_;
};

} // namespace

std::unique_ptr<FaderLaw> makeThesisLaw(const CoreSetup& setup, Readings& readings) {
    return std::make_unique<ThesisLaw>(setup, readings);
}

} // namespace poise
