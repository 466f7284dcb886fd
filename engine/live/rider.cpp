#include "engine/live/band_level.h"
#include "engine/live/bleed_detector.h"
#include "engine/live/correction.h"
#include "engine/live/model_trim.h"

namespace poise {
namespace {

/// With peaks here, the faders of a band lie near 0 dB.
constexpr double preampPeakDbfs = -12.0;

bool takesSolos(const Role& role) {
    return role.group != Group::leadVocal && role.group != Group::drums && role.group != Group::percussion &&
           role.group != Group::bass;
}

/// The default preset. docs/live-method.md gives the reasons.
class Rider final : public FaderLaw {
public:
    Rider(const CoreSetup& setup, const Controls& controls, Readings& readings)
        : rides_(setup.mode == MixMode::ride), levelsTalkers_(setup.levelsTalkers), bleed_(setup), band_(setup),
          standings_(setup.channels.size()) {
        const auto isLead = [](const ChannelSetup& channel) { return channel.role->group == Group::leadVocal; };
        const auto count = static_cast<double>(setup.channels.size());
        const bool hasLead = std::ranges::any_of(setup.channels, isLead);
        for (std::size_t i = 0; i < setup.channels.size(); ++i) {
            const ChannelSetup& channel = setup.channels[i];
            const bool onPanel = !rides_ && channel.role->isTalker();
            strips_.push_back({.tracker = LevelTracker(channel, onPanel),
                               .onPanel = onPanel,
                               .lead = isLead(channel),
                               .accompanies = hasLead && takesSolos(*channel.role),
                               .unheardDb = channel.gainDb.value_or(rides_ ? -powerToDb(count) : 0.0),
                               .gainIsGiven = channel.gainDb.has_value(),
                               .heldGainDb = controls.channels[i].heldGainDb});
            takeControls(strips_[i], controls.checks(i), strips_[i].heldGainDb);
        }

        if (!setup.model.isKWeightedMean()) {
            trim_.emplace(setup, controls);
            for (std::size_t i = 0; i < strips_.size(); ++i)
                strips_[i].checkedTrimDb = trim_->trimDb(i) + trim_->commonDb();
        }

        if (rides_) startCorrections(controls);
        aim(controls, readings);
        for (std::size_t i = 0; i < strips_.size(); ++i) {
            const ChannelSetup& channel = setup.channels[i];
            readings.channels[i].faderDb = channel.gainDb.value_or(strips_[i].goalDb) - channel.preampDb;
            report(i, readings.channels[i]);
        }
    }

    void onFrame(const HeardFrame& frame, const Controls& controls, Readings& readings) noexcept override {
        bool changed = false;
        for (std::size_t i = 0; i < strips_.size(); ++i) {
            changed = takeControls(strips_[i], controls.checks(i), controls.channels[i].heldGainDb) || changed;
            strips_[i].hopPower += frame.sounds[i].weightedPower / LevelTracker::framesPerHop;
            strips_[i].preamp.follow(frame.sounds[i].peak);
        }
        if (frame.spectra->fresh()) bleed_.add(*frame.spectra);
        const bool hopEnds = ++frames_ % LevelTracker::framesPerHop == 0;
        if (hopEnds) {
            listen(controls, readings);
            correct(controls);
        }
        if (hopEnds || changed) {
            aim(controls, readings);
            for (std::size_t i = 0; i < strips_.size(); ++i) report(i, readings.channels[i]);
        }
        if (trim_) trim_->onFrame(frame, controls, standings_, readings);
        for (std::size_t i = 0; i < strips_.size(); ++i)
            if (controls.automatic(i)) glide(strips_[i], controls.speedDbPerSecond, readings.channels[i]);
    }

private:
    struct Strip {
        LevelTracker tracker;
        bool onPanel, lead;
        bool accompanies; ///< It backs a singer, and may take a solo when the singer rests.
        double unheardDb; ///< Where it waits until it has been heard.
        bool gainIsGiven;
        std::optional<double> heldGainDb;
        bool checking = false, heard = false;
        LevelTracker::Hop hop{};
        Correction correction{};
        PreAmp preamp{preampPeakDbfs};
        double hopPower = 0.0;
        double checkedTrimDb = 0.0; ///< Where the model's trim stood when the channel was locked.

        /// With no sound check the usual level keeps moving. The boost limit counts from the highest that it has been.
        double loudestUsualLufs = silenceDb;
        MovingAverage settledLufs{1.0 / 30.0};
        double restDb = 0.0, goalDb = 0.0;

        /// How much louder than usual it has played lately.
        double excessLu() const noexcept { return tracker.recentLufs() - *tracker.usualLufs(); }
    };

    /// Returns whether the channel must be aimed afresh.
    static bool takeControls(Strip& strip, bool checking, std::optional<double> heldGainDb) noexcept {
        if (checking == strip.checking && heldGainDb == strip.heldGainDb) return false;
        if (std::exchange(strip.heldGainDb, heldGainDb) != heldGainDb)
            heldGainDb ? strip.correction.accept() : strip.correction.revert();
        if (std::exchange(strip.checking, checking) != checking) {
            checking ? strip.tracker.unlock() : strip.tracker.lock();
            strip.correction = {};
        }
        return true;
    }

    /// Talkers take turns too quickly for the bleed detector. But only one talks at a time, so it is enough that
    /// another is much nearer to their own usual level.
    bool isTalkedOver(const Strip& strip) const noexcept {
        constexpr double clearlyLu = 6.0;
        const LevelTracker& own = strip.tracker;
        return strip.onPanel && std::ranges::any_of(strips_, [&own](const Strip& other) {
                   const auto usualLufs = other.tracker.usualLufs();
                   return other.onPanel && usualLufs && other.tracker.playing() &&
                          other.tracker.blockLufs() - *usualLufs >
                              own.blockLufs() - own.usualLufs().value_or(*usualLufs) + clearlyLu;
               });
    }

    void listen(const Controls& controls, const Readings& readings) noexcept {
        bleed_.endHop(readings.channels);
        bool leadSings = false;
        for (std::size_t i = 0; i < strips_.size(); ++i) {
            Strip& strip = strips_[i];
            const bool howling = readings.channels[i].feedbackDb < 0.0;
            strip.hop = {.power = std::exchange(strip.hopPower, 0.0),
                         .bleedShare = howling ? 1.0 : bleed_.bleedShare(i),
                         .talkedOver = isTalkedOver(strip)};
        }
        for (std::size_t i = 0; i < strips_.size(); ++i) {
            if (!strips_[i].lead) continue;
            strips_[i].tracker.add(strips_[i].hop);
            leadSings = leadSings ||
                        (strips_[i].tracker.playedThroughBlock() && controls.channels[i].state != ChannelState::muted);
        }
        for (Strip& strip : strips_) {
            strip.hop.underLead = leadSings;
            if (!strip.lead) strip.tracker.add(strip.hop);
        }
    }

    /// Over files it is known how loud each channel will be when it first plays.
    void startCorrections(const Controls& controls) noexcept {
        for (std::size_t i = 0; i < strips_.size(); ++i)
            if (strips_[i].tracker.usualLufs()) band_.add(i, strips_[i].excessLu());
        const double bandLu = band_.take();
        for (std::size_t i = 0; i < strips_.size(); ++i) {
            Strip& strip = strips_[i];
            if (!strip.tracker.usualLufs()) continue;
            const bool maySolo = strip.accompanies || controls.channels[i].soloist;
            strip.correction.startAt(maySolo ? std::min(strip.excessLu(), 0.0) : strip.excessLu(), bandLu);
        }
    }

    void correct(const Controls& controls) noexcept {
        for (std::size_t i = 0; i < strips_.size(); ++i) {
            const Strip& strip = strips_[i];
            const auto lufs = strip.tracker.currentLufs();
            if (lufs && controls.channels[i].state != ChannelState::muted)
                band_.add(i, *lufs - *strip.tracker.usualLufs() - strip.correction.acceptedLu());
        }
        const double bandLu = band_.take();
        for (std::size_t i = 0; i < strips_.size(); ++i) {
            using enum Correction::Solos;
            Strip& strip = strips_[i];
            if (!strip.tracker.usualLufs() || strip.checking) continue;
            const auto unmarked = strip.accompanies ? whileLeadRests : never;
            if (rides_)
                strip.correction.follow(strip.tracker, bandLu, controls.channels[i].soloist ? always : unmarked);
            else if (strip.onPanel && levelsTalkers_)
                strip.correction.followTalker(strip.tracker);
        }
    }

    void aim(const Controls& controls, const Readings& readings) noexcept {
        for (std::size_t i = 0; i < strips_.size(); ++i)
            strips_[i].tracker.usualLufs() ? aimHeard(i, controls) : aimUnheard(strips_[i], controls.channels[i]);
        keepUncheckedTalkersDown();
        for (std::size_t i = 0; i < strips_.size(); ++i)
            if (const auto ceilingDb = readings.channels[i].ceilingDb)
                strips_[i].goalDb = std::min(strips_[i].goalDb, *ceilingDb);
    }

    /// In a sound check it waits low enough for even a hot input not to pass its target.
    static void aimUnheard(Strip& strip, const ChannelControls& controls) noexcept {
        constexpr double hotLufs = -12.0;
        strip.restDb = strip.goalDb = strip.heldGainDb.value_or(strip.unheardDb);
        if (strip.checking && !strip.heldGainDb && !strip.gainIsGiven)
            strip.goalDb = std::min(strip.goalDb, zeroLuInLufs + controls.targetLu - hotLufs);
    }

    void aimHeard(std::size_t i, const Controls& controls) noexcept {
        Strip& strip = strips_[i];
        const LevelTracker& tracker = strip.tracker;
        const double usualLufs = *tracker.usualLufs();
        const double trimDb = trim_ ? trim_->trimDb(i) + trim_->commonDb() : 0.0;
        if (!tracker.locked()) strip.checkedTrimDb = trimDb;
        if (!std::exchange(strip.heard, true)) strip.settledLufs.value = tracker.recentLufs();
        const bool learning = !tracker.locked() && !strip.checking && !tracker.unsure();
        strip.loudestUsualLufs = learning ? std::max(strip.loudestUsualLufs, usualLufs) : usualLufs;

        const Limits limitsDb = controls.bypassed ? Limits{0.0, 0.0} : controls.rideLimitsDb(i);
        const double leewayDb = controls.channels[i].leewayDb;
        const bool steady = std::abs(tracker.recentLufs() - strip.settledLufs(tracker.recentLufs())) < 1.0;
        if (strip.heldGainDb) {
            strip.restDb = *strip.heldGainDb;
            strip.goalDb = strip.restDb + limitsDb.clamp(strip.correction.db());
            standings_[i] = {.levelledDb = strip.goalDb - trimDb, .playing = tracker.playing()};
            return;
        }

        const double untrimmedDb = zeroLuInLufs + controls.channels[i].targetLu - usualLufs;
        const double rideDb = strip.correction.db() + (rides_ ? trimDb - strip.checkedTrimDb : 0.0);
        const double highestDb = controls.rideLimitsDb(i).highest - (strip.loudestUsualLufs - usualLufs);
        strip.restDb = untrimmedDb + strip.checkedTrimDb;
        strip.goalDb = strip.restDb + std::min(limitsDb.clamp(rideDb), highestDb) - tracker.doubtLu();
        standings_[i] = {.levelledDb = untrimmedDb - strip.excessLu(),
                         .playing = tracker.playing(),
                         .steady = steady,
                         .trimDb = {-leewayDb, leewayDb}};
    }

    /// Nobody knows how much gain such a microphone can stand, so it gets that of the least amplified one that is
    /// known.
    void keepUncheckedTalkersDown() noexcept {
        std::optional<double> leastHeardDb;
        std::optional<double> leastCheckedDb;
        for (const Strip& strip : strips_) {
            if (!strip.onPanel || !strip.tracker.usualLufs()) continue;
            leastHeardDb = std::min(leastHeardDb.value_or(HUGE_VAL), strip.restDb);
            if (strip.tracker.locked()) leastCheckedDb = std::min(leastCheckedDb.value_or(HUGE_VAL), strip.restDb);
        }
        for (Strip& strip : strips_) {
            if (!strip.onPanel || strip.tracker.locked() || strip.heldGainDb) continue;
            if (!strip.tracker.usualLufs()) {
                if (leastHeardDb) strip.restDb = strip.goalDb = *leastHeardDb;
            } else if (leastCheckedDb && !strip.checking) {
                strip.restDb = std::min(strip.restDb, *leastCheckedDb);
                strip.goalDb = std::min(strip.goalDb, *leastCheckedDb);
            }
        }
    }

    void report(std::size_t channel, ChannelReading& reading) const noexcept {
        const Strip& strip = strips_[channel];
        const LevelTracker& tracker = strip.tracker;
        reading.gate = tracker.gate();
        reading.thresholdDb = tracker.thresholdLufs();
        reading.levelLufs = tracker.usualLufs();
        reading.acceptedLu = strip.correction.acceptedLu();
        reading.locked = tracker.locked();
        reading.restDb = strip.restDb;
        reading.trimDb = trim_ ? trim_->trimDb(channel) : 0.0;
        if (!trim_ && reading.levelLufs) reading.loudnessLu = tracker.recentLufs() + reading.gainDb() - zeroLuInLufs;
    }

    static void glide(Strip& strip, double speedDbPerSecond, ChannelReading& reading) noexcept {
        // A channel that has only just been heard may be far from its place.
        const double haste = strip.tracker.usualLufs() && strip.tracker.unsure() ? 3.0 : 1.0;
        constexpr double easeSeconds = 0.5;
        const double dbPerSecond =
            std::clamp((strip.goalDb - reading.gainDb()) / easeSeconds, -speedDbPerSecond, speedDbPerSecond);
        const double gainDb = reading.gainDb() + haste * dbPerSecond * frameSeconds;
        if (!reading.locked && reading.gate == GateState::open) reading.preampDb = strip.preamp.next(reading.preampDb);
        reading.faderDb = gainDb - reading.preampDb;
    }

    bool rides_, levelsTalkers_;
    std::size_t frames_ = 0;
    std::vector<Strip> strips_;
    BleedDetector bleed_;
    BandLevel band_;
    std::vector<ModelTrim::Standing> standings_;
    std::optional<ModelTrim> trim_;
};

} // namespace

std::unique_ptr<FaderLaw> makeRider(const CoreSetup& setup, const Controls& controls, Readings& readings) {
    return std::make_unique<Rider>(setup, controls, readings);
}

} // namespace poise
