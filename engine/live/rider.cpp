#include "engine/live/bleed_detector.h"
#include "engine/live/level_tracker.h"
#include "engine/live/model_trim.h"

namespace poise {
namespace {

/// With peaks here, the faders of a band lie near 0 dB.
constexpr double preampPeakDbfs = -12.0;

/// The default preset. docs/live-method.md gives the reasons.
class Rider final : public FaderLaw {
public:
    Rider(const CoreSetup& setup, const Controls& controls, Readings& readings)
        : rides_(setup.mode == MixMode::ride), bleed_(setup), standings_(setup.channels.size()),
          median_(setup.channels.size() + 1) {

        for (std::size_t i = 0; i < setup.channels.size(); ++i) {
            const ChannelSetup& channel = setup.channels[i];
            const auto alike = std::ranges::count_if(
                setup.channels, [&](const ChannelSetup& other) { return other.role->group == channel.role->group; });
            strips_.push_back({.tracker = LevelTracker(channel),
                               .say = 1.0 / std::sqrt(static_cast<double>(alike)),
                               .onPanel = !rides_ && channel.role->isTalker()});
        }

        if (!setup.model.isKWeightedMean()) {
            trim_.emplace(setup, controls);
            for (std::size_t i = 0; i < strips_.size(); ++i)
                strips_[i].checkedTrimDb = trim_->trimDb(i) + trim_->commonDb();
        }

        aim(controls);
        const double unheardDb = rides_ ? -powerToDb(static_cast<double>(strips_.size())) : 0.0;
        for (std::size_t i = 0; i < strips_.size(); ++i) {
            const ChannelSetup& channel = setup.channels[i];
            readings.channels[i].faderDb =
                channel.gainDb.value_or(strips_[i].goalDb.value_or(unheardDb)) - channel.preampDb;
            report(i, readings.channels[i]);
        }
    }

    void onFrame(const HeardFrame& frame, const Controls& controls, Readings& readings) noexcept override {
        if (controls.soundCheck != soundCheck_) changePhase(controls);
        bleed_.add(frame.sounds);
        for (std::size_t i = 0; i < strips_.size(); ++i) {
            strips_[i].hopPower += frame.sounds[i].weightedPower / LevelTracker::framesPerHop;
            strips_[i].preamp.follow(frame.sounds[i].peak);
        }
        if (++frames_ % LevelTracker::framesPerHop == 0) {
            for (std::size_t i = 0; i < strips_.size(); ++i)
                strips_[i].bleeding = bleed_.followsAnother(i) || isTalkedOver(strips_[i]);
            for (Strip& strip : strips_) strip.tracker.add(std::exchange(strip.hopPower, 0.0), strip.bleeding);
            aim(controls);
            for (std::size_t i = 0; i < strips_.size(); ++i) report(i, readings.channels[i]);
        }
        if (trim_) trim_->onFrame(frame, controls, standings_, readings);
        for (std::size_t i = 0; i < strips_.size(); ++i)
            if (controls.automatic(i)) glide(strips_[i], controls.speedDbPerSecond, readings.channels[i]);
    }

private:
    struct Strip {
        LevelTracker tracker;
        double say; ///< In what the band is doing. A kit of nine microphones has three times the say of a singer.
        bool onPanel;
        bool bleeding = false;
        PreAmp preamp{preampPeakDbfs};
        double hopPower = 0.0;
        double rideDb = 0.0;
        double checkedTrimDb = 0.0; ///< Where the model's trim stood when the channel was locked.
        MovingAverage settledLufs{1.0 / 30.0};
        std::optional<double> restDb{}, goalDb{};

        /// How much louder than usual it has played lately.
        double excessLu() const noexcept { return tracker.recentLufs() - *tracker.usualLufs(); }
    };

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

    void changePhase(const Controls& controls) noexcept {
        soundCheck_ = controls.soundCheck;
        for (std::size_t i = 0; i < strips_.size(); ++i) {
            if (!soundCheck_)
                strips_[i].tracker.lock();
            else if (controls.channels[i].state == ChannelState::automatic)
                strips_[i].tracker.unlock();
        }
    }

    void report(std::size_t channel, ChannelReading& reading) const noexcept {
        const LevelTracker& tracker = strips_[channel].tracker;
        reading.gate = tracker.gate();
        reading.thresholdDb = tracker.thresholdLufs();
        reading.levelLufs = tracker.usualLufs();
        reading.locked = tracker.locked();
        reading.restDb = strips_[channel].restDb;
        reading.trimDb = trim_ ? trim_->trimDb(channel) : 0.0;
        if (!trim_ && reading.levelLufs) reading.loudnessLu = tracker.recentLufs() + reading.gainDb() - zeroLuInLufs;
    }

    /// A change that most of the band makes together is music, and is left alone. Those who rest vote as they last
    /// played, so that nobody's fader moves because another stops.
    double bandExcessLu(const Controls& controls) noexcept {
        median_.add(0.0);
        for (std::size_t i = 0; i < strips_.size(); ++i)
            if (strips_[i].tracker.usualLufs() && controls.channels[i].state != ChannelState::muted)
                median_.add(strips_[i].excessLu(), strips_[i].say);
        return median_.take();
    }

    void aim(const Controls& controls) noexcept {
        const double bandLu = bandExcessLu(controls);
        for (std::size_t i = 0; i < strips_.size(); ++i) {
            Strip& strip = strips_[i];
            if (!strip.tracker.usualLufs()) continue;
            if (!rides_ || controls.soundCheck)
                strip.rideDb = 0.0;
            else if (strip.tracker.hasNews())
                strip.rideDb = bandLu - strip.excessLu();

            const double restDb = controls.channels[i].heldGainDb.value_or(
                zeroLuInLufs + controls.channels[i].targetLu - *strip.tracker.usualLufs());
            const double trimDb = trim_ ? trim_->trimDb(i) + trim_->commonDb() : 0.0;
            if (!strip.tracker.locked()) strip.checkedTrimDb = trimDb;
            const double rangeDb = rides_ ? controls.rangeDb : 0.0;
            if (!strip.goalDb) strip.settledLufs.value = strip.tracker.recentLufs();
            strip.restDb = restDb + strip.checkedTrimDb;
            strip.goalDb = *strip.restDb + std::clamp(strip.rideDb + trimDb - strip.checkedTrimDb, -rangeDb, rangeDb);

            const double leewayDb = controls.channels[i].leewayDb;
            const double recentLufs = strip.tracker.recentLufs();
            standings_[i] = {.levelledDb = restDb - strip.excessLu(),
                             .playing = strip.tracker.playing(),
                             .steady = std::abs(recentLufs - strip.settledLufs(recentLufs)) < 1.0,
                             .trimDb = {-leewayDb, leewayDb}};
        }
    }

    static void glide(Strip& strip, double speedDbPerSecond, ChannelReading& reading) noexcept {
        if (!strip.goalDb) return;
        // A channel that has only just been heard may be far from its place.
        const double haste = strip.tracker.unsure() ? 3.0 : 1.0;
        constexpr double easeSeconds = 0.7;
        const double dbPerSecond =
            std::clamp((*strip.goalDb - reading.gainDb()) / easeSeconds, -speedDbPerSecond, speedDbPerSecond);
        const double gainDb = reading.gainDb() + haste * dbPerSecond * frameSeconds;
        if (!reading.locked && reading.gate == GateState::open) reading.preampDb = strip.preamp.next(reading.preampDb);
        reading.faderDb = gainDb - reading.preampDb;
    }

    bool rides_;
    bool soundCheck_ = false;
    std::size_t frames_ = 0;
    std::vector<Strip> strips_;
    BleedDetector bleed_;
    std::vector<ModelTrim::Standing> standings_;
    WeightedMedian median_;
    std::optional<ModelTrim> trim_;
};

} // namespace

std::unique_ptr<FaderLaw> makeRider(const CoreSetup& setup, const Controls& controls, Readings& readings) {
    return std::make_unique<Rider>(setup, controls, readings);
}

} // namespace poise
