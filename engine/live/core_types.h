#pragma once

#include "engine/live/stream_reading.h"
#include "engine/session/live_settings.h"
#include "engine/session/mix_template.h"
#include "engine/session/model_choice.h"
#include "models/dsp/decibels.h"
#include "models/dsp/frame_clock.h"

#include <numbers>
#include <utility>

/// What goes into the real-time core and what comes out of it. A *channel* is a mono or stereo source with one fader,
/// a *line* is one side of it, and a *bus* is a mix. Levels in LUFS are K-weighted, whichever model is chosen.
namespace poise {

/// The faders move once a frame.
inline constexpr double frameSeconds = 1.0 / FrameClock::framesPerSecond;

/// What a meter reads in silence.
inline constexpr double silenceDb = -120.0;

/// The level of a healthy input, which a channel is taken to have until it has been heard.
inline constexpr double nominalLevelLufs = -18.0;

inline double meterDb(double power) noexcept {
    // In single precision it takes a third of the time, and a meter needs no more.
    return power > 1e-12 ? 10.0 / std::numbers::ln10 * std::log(static_cast<float>(power)) : silenceDb;
}

/// The inverse of that, and as quick.
inline double meterPower(double db) noexcept {
    return std::exp(static_cast<float>(db * std::numbers::ln10 / 10.0));
}

/// A peak meter's reading one frame later. It falls by 20 dB a second, so that a display misses no peak.
inline double fallingPeakDb(double lastDb, double peak) noexcept {
    return std::max(lastDb - 20.0 * frameSeconds, meterDb(peak * peak));
}

/// Whether a channel is a *talker*, which shares gain with the other talkers and is not ridden against the band. Beside
/// a band only a speaking role is, as singers and unknown names are then part of the band.
inline bool isTalker(const Role& role, MixMode mode, Preset preset) noexcept {
    return mode == MixMode::speech ? role.isTalker() : preset == Preset::standard && role.group == Group::speech;
}

/// How far a gain moves in one frame, if it is this far from its goal.
inline double glideStepDb(double distanceDb, double speedDbPerSecond) noexcept {
    constexpr double easeSeconds = 0.5;
    return std::clamp(distanceDb / easeSeconds, -speedDbPerSecond, speedDbPerSecond) * frameSeconds;
}

struct ChannelSetup {
    std::size_t lines = 1;
    const Role* role = nullptr;
    double preampDb = 0.0;
    double trimDb = 0.0;                 ///< What the model is known to add to the K-weighted gain.
    std::optional<double> gainDb{};      ///< Where it starts. Empty for where the preset would have it.
    std::optional<double> levelLufs{};   ///< From a sound check. With it, the pre-amp starts locked.
    std::optional<double> openingLufs{}; ///< How loud it is at the start, if it is known to be playing.
    bool stillLearning = false;          ///< Its level comes from an earlier core, and not from a sound check.

    // These are from earlier in the show.
    std::optional<double> feedbackCeilingDb{};
    double correctionDb = 0.0, acceptedLu = 0.0;

    bool direct = false;  ///< It has no microphone, so it picks up no other channel.
    bool unheard = false; ///< It is silent, but unlike a muted channel it is ridden and counts as part of the band.

    bool isLeadSinger() const noexcept { return role->group == Group::leadVocal; }

    bool isRhythmSection() const noexcept {
        return role->group == Group::drums || role->group == Group::percussion || role->group == Group::bass;
    }

    /// Whether it is of a kind that backs a singer, and may take a solo when the singer rests.
    bool takesSolos() const noexcept { return !isLeadSinger() && !isRhythmSection(); }
};

/// Where a model that is too slow for a callback does its work. The output is the same, unless a helper falls behind.
enum class Pace {
    realTime, ///< On a helper thread.
    offline,  ///< Within `process`.
};

/// What is fixed for the life of a core.
struct CoreSetup {
    int sampleRateHz = 48000;
    MixMode mode = MixMode::ride;
    Preset preset = Preset::standard;
    bool lookAhead = false;
    ModelChoice model{};
    Pace pace = Pace::realTime;
    std::vector<ChannelSetup> channels{};
    std::vector<std::size_t> busSides{2}; ///< 1 or 2 for each bus. The first is the main mix.
    std::size_t streamSides = 0;          ///< None, 1 or 2.

    // These are from earlier in the show.
    std::optional<StreamGains> streamGains{};
    std::vector<double> masterCutsDb{};

    bool isTalker(std::size_t channel) const noexcept { return poise::isTalker(*channels[channel].role, mode, preset); }

    std::size_t talkers() const noexcept {
        std::size_t count = 0;
        for (std::size_t i = 0; i < channels.size(); ++i) count += isTalker(i) ? 1 : 0;
        return count;
    }

    bool hasBandAndTalkers() const noexcept {
        return mode == MixMode::ride && talkers() > 0 && talkers() < channels.size();
    }
};

struct ChannelControls {
    ChannelState state = ChannelState::automatic;
    double targetLu = 0.0;            ///< K-weighted.
    double modelTargetLu = 0.0;       ///< By the chosen model.
    double leewayDb = widestLeewayDb; ///< How far the model may take the gain from what `targetLu` asks.
    double faderDb = 0.0;             ///< While manual.
    double groupDb = 0.0;             ///< Its group's fader.
    double highPassHz = 0.0;          ///< Zero for no filter.
    bool inverted = false;
    bool fades = false;   ///< A scene has set its mute and its group's fader, so they change slowly.
    std::size_t link = 0; ///< As `Channel::link`.
    double pan = 0.0;
    double weightDb = 0.0;
    bool soloist = false, chair = false;
    bool soundCheck = false; ///< For this channel alone.

    /// How far its fader may ride from its rest. Empty for the range.
    std::optional<double> mostBoostDb{}, mostCutDb{};

    /// The gain at which it rests, whatever its target. A new value also makes the way that it now plays its usual way.
    std::optional<double> heldGainDb{};

    /// Each change of this number lifts a ceiling that the feedback guard has set.
    unsigned ceilingResets = 0;
};

struct OutputControls {
    double masterDb = 0.0;
    std::vector<double> offsetsDb{}; ///< From the main mix, for each channel. Empty for none.
    bool preFader = false;           ///< The offsets are then from 0 LU, and so are targets.

    /// The offsets move as a fader does to a new target. A monitor then stays as it is while the main mix changes.
    bool offsetsGlide = false;
};

/// What may change while a core runs.
struct Controls {
    std::vector<ChannelControls> channels{};
    std::vector<OutputControls> buses{1};
    bool frozen = false;
    bool bypassed = false; ///< Automatic faders go to their rests, and talkers share the gain evenly.
    bool soundCheck = false;
    bool guardsFeedback = false;
    double rangeDb = Riding{}.rangeDb;
    double speedDbPerSecond = Riding{}.speedDbPerSecond;
    double ceilingDbfs = Riding{}.ceilingDbfs;
    double streamLufs = StreamMix{}.loudnessLufs;

    bool automatic(std::size_t channel) const noexcept {
        return !frozen && channels[channel].state == ChannelState::automatic;
    }

    /// A sound check of the whole stage passes over the channels that are not automatic.
    bool checks(std::size_t channel) const noexcept {
        return channels[channel].soundCheck || (soundCheck && channels[channel].state == ChannelState::automatic);
    }

    /// From the channel's rest.
    Limits rideLimitsDb(std::size_t channel) const noexcept {
        return {-channels[channel].mostCutDb.value_or(rangeDb), channels[channel].mostBoostDb.value_or(rangeDb)};
    }
};

enum class GateState { closed, open, bleed };
inline constexpr Choices<GateState, 3> gateStates{"gate", {"closed", "open", "bleed"}};

struct ChannelReading {
    double peakDbfs = silenceDb; ///< Of the input.
    GateState gate = GateState::closed;
    bool sounding = false; ///< It has a sound of its own, which may be too soft to open the gate.
    double thresholdDb = silenceDb;
    std::optional<double> levelLufs{};  ///< What has been learnt of how loud it plays.
    bool heard = false;                 ///< It has a level, and in a sound check one that this check has learnt.
    double acceptedLu = 0.0;            ///< How much louder than that it played when its gain was held.
    bool locked = false;                ///< Its pre-amp and level no longer change.
    std::optional<double> loudnessLu{}; ///< In the main mix when it last played, on the scale of the model's targets.
    double preampDb = 0.0, faderDb = 0.0;
    std::optional<double> restDb{}; ///< The gain around which it is ridden.
    double goalDb = 0.0;       ///< The gain to which the default preset is taking it, or would if it were automatic.
    double trimDb = 0.0;       ///< What the model adds to the K-weighted gain.
    double correctionDb = 0.0; ///< How far the rider wants it from its rest, before its limits.
    double groupDb = 0.0;      ///< Its group's fader.
    double shareDb = 0.0;      ///< From gain sharing, and from the gate of a talker beside a band.
    double guardDb = 0.0;      ///< Below zero while a blast is held down.
    double feedbackDb = 0.0;   ///< Below zero while a howl dies away.

    /// The gain that it stays under since it fed back, how often that has happened, and at what frequency the last
    /// time.
    std::optional<double> ceilingDb{};
    unsigned howls = 0;
    double howlHz = 0.0;

    double gainDb() const noexcept { return preampDb + faderDb; }
    double unsharedDb() const noexcept { return gainDb() + groupDb + guardDb + feedbackDb; }
    double appliedDb() const noexcept { return unsharedDb() + shareDb; }
};

struct OutputReading {
    double masterDb = 0.0; ///< As applied.
    double cutDb = 0.0;    ///< The part of that by which it is turned down, as the mix is too loud.
    double limiterDb = 0.0;
    double peakDbfs = silenceDb;
};

struct Readings {
    std::vector<ChannelReading> channels{};
    std::vector<OutputReading> buses{};
    StreamReading stream{};
    std::size_t frames = 0;
    std::size_t lateModelBatches = 0; ///< How often the helper thread has fallen behind.
};

} // namespace poise
