#include "engine/live/band_level.h"
#include "engine/live/bleed_detector.h"
#include "engine/live/channel_rider.h"

namespace poise {
namespace {

/// The default preset. This part weighs the channels against each other. docs/live-method.md gives the reasons.
class Rider final : public FaderLaw {
public:
    Rider(const CoreSetup& setup, const Controls& controls, Readings& readings)
        : rides_(setup.mode == MixMode::ride), bleed_(setup), band_(setup), hops_(setup.channels.size()),
          standings_(setup.channels.size()) {
        for (std::size_t i = 0; i < setup.channels.size(); ++i) channels_.emplace_back(setup, controls, i);
        if (!setup.model.isKWeightedMean()) trim_.emplace(setup, controls);
        if (rides_) startInBand(controls);
        aim(controls, readings);
        for (std::size_t i = 0; i < channels_.size(); ++i) {
            ChannelReading& reading = readings.channels[i];
            reading.faderDb = setup.channels[i].gainDb.value_or(reading.goalDb) - reading.preampDb;
        }
        report(readings);
    }

    void onFrame(const HeardFrame& frame, const Controls& controls, Readings& readings) noexcept override {
        bool changed = false;
        for (std::size_t i = 0; i < channels_.size(); ++i) {
            changed = channels_[i].takeControls(controls) || changed;
            channels_[i].hear(frame.sounds[i]);
        }
        if (frame.spectra->fresh()) bleed_.add(*frame.spectra);
        const bool hopEnds = ++frames_ % LevelTracker::framesPerHop == 0;
        if (hopEnds) {
            endHop(controls, readings);
            correct(controls);
        }
        if (hopEnds || changed) {
            aim(controls, readings);
            report(readings);
        }
        if (trim_) trim_->onFrame(frame, controls, standings_, readings);
        for (std::size_t i = 0; i < channels_.size(); ++i)
            if (controls.automatic(i)) channels_[i].glide(controls.speedDbPerSecond, readings.channels[i]);
    }

private:
    /// Talkers take turns too quickly for the bleed detector. But only one talks at a time, so it is enough that
    /// another is much nearer to their own usual level.
    bool isTalkedOver(const ChannelRider& channel) const noexcept {
        constexpr double clearlyLu = 6.0;
        const LevelTracker& own = channel.tracker();
        return channel.isTalker() && std::ranges::any_of(channels_, [&own](const ChannelRider& each) {
                   const LevelTracker& other = each.tracker();
                   const auto usualLufs = other.usualLufs();
                   return each.isTalker() && usualLufs && other.playing() &&
                          other.blockLufs() - *usualLufs >
                              own.blockLufs() - own.usualLufs().value_or(*usualLufs) + clearlyLu;
               });
    }

    void endHop(const Controls& controls, const Readings& readings) noexcept {
        bleed_.endHop(controls, readings.channels);
        for (std::size_t i = 0; i < channels_.size(); ++i) {
            const bool howling = readings.channels[i].feedbackDb < 0.0;
            hops_[i] = {.bleedShare = howling ? 1.0 : bleed_.bleedShare(i), .talkedOver = isTalkedOver(channels_[i])};
        }
        bool leadSings = false;
        for (std::size_t i = 0; i < channels_.size(); ++i) {
            if (!channels_[i].isLead()) continue;
            channels_[i].endHop(hops_[i]);
            const bool audible = controls.channels[i].state != ChannelState::muted;
            leadSings = leadSings || (audible && channels_[i].tracker().playedThroughBlock());
        }
        for (std::size_t i = 0; i < channels_.size(); ++i) {
            hops_[i].underLead = leadSings;
            if (!channels_[i].isLead()) channels_[i].endHop(hops_[i]);
        }
    }

    /// From an earlier core it is known how loud the channels are that play from the start.
    void startInBand(const Controls& controls) noexcept {
        for (std::size_t i = 0; i < channels_.size(); ++i)
            if (channels_[i].opens()) band_.add(i, channels_[i].excessLu(channels_[i].tracker().recentLufs()));
        const double bandLu = band_.take();
        for (ChannelRider& channel : channels_) channel.startInBand(bandLu, controls);
    }

    void correct(const Controls& controls) noexcept {
        std::ranges::for_each(channels_, &ChannelRider::levelTalker);
        if (!rides_) return;
        for (std::size_t i = 0; i < channels_.size(); ++i) {
            const auto lufs = channels_[i].tracker().currentLufs();
            if (lufs && channels_[i].isInBand() && controls.channels[i].state != ChannelState::muted)
                band_.add(i, channels_[i].excessLu(*lufs));
        }
        const double bandLu = band_.take();
        for (ChannelRider& channel : channels_)
            if (channel.isInBand()) channel.followBand(bandLu, controls);
    }

    void aim(const Controls& controls, Readings& readings) noexcept {
        for (std::size_t i = 0; i < channels_.size(); ++i) {
            channels_[i].aim(controls, trim_ ? trim_->trimDb(i) + trim_->commonDb() : 0.0);
            standings_[i] = channels_[i].standing();
        }
        keepUncheckedTalkersDown();
        for (std::size_t i = 0; i < channels_.size(); ++i)
            if (const auto ceilingDb = readings.channels[i].ceilingDb) channels_[i].stayUnder(*ceilingDb);
        for (std::size_t i = 0; i < channels_.size(); ++i) {
            if (controls.channels[i].link != 0) followLinks(i, controls);
            channels_[i].report(readings.channels[i]);
        }
    }

    /// Linked channels are all as far from their rests as the lowest of them, so the blend of their sounds stays.
    void followLinks(std::size_t channel, const Controls& controls) noexcept {
        ChannelRider& own = channels_[channel];
        const double deepestDb = controls.rideLimitsDb(channel).lowest;
        for (std::size_t i = 0; i < channels_.size(); ++i) {
            const ChannelRider& other = channels_[i];
            if (controls.channels[i].link == controls.channels[channel].link && other.tracker().usualLufs() &&
                controls.channels[i].state == ChannelState::automatic)
                own.stayUnder(own.restDb() + std::max(other.goalDb() - other.restDb(), deepestDb));
        }
    }

    /// Nobody knows how much gain such a microphone can stand, so it gets that of the least amplified known one.
    void keepUncheckedTalkersDown() noexcept {
        double leastHeardDb = HUGE_VAL;
        double leastCheckedDb = HUGE_VAL;
        for (const ChannelRider& channel : channels_) {
            if (!channel.isTalker() || !channel.tracker().usualLufs()) continue;
            leastHeardDb = std::min(leastHeardDb, channel.restDb());
            if (channel.tracker().locked()) leastCheckedDb = std::min(leastCheckedDb, channel.restDb());
        }
        for (ChannelRider& channel : channels_) {
            if (!channel.isTalker() || channel.tracker().locked() || channel.isHeld()) continue;
            if (!channel.tracker().usualLufs() && std::isfinite(leastHeardDb))
                channel.restAt(std::isfinite(leastCheckedDb) ? leastCheckedDb : leastHeardDb);
            else if (!channel.isChecking())
                channel.restUnder(leastCheckedDb);
        }
    }

    /// What the channels cannot say for themselves.
    void report(Readings& readings) const noexcept {
        for (std::size_t i = 0; i < channels_.size(); ++i) {
            ChannelReading& reading = readings.channels[i];
            if (trim_)
                reading.trimDb = trim_->trimDb(i);
            else if (reading.levelLufs)
                reading.loudnessLu = channels_[i].tracker().recentLufs() + reading.gainDb() - zeroLuInLufs;
        }
    }

    bool rides_;
    std::size_t frames_ = 0;
    std::vector<ChannelRider> channels_;
    BleedDetector bleed_;
    BandLevel band_;
    std::vector<LevelTracker::Hop> hops_;
    std::vector<ModelTrim::Standing> standings_;
    std::optional<ModelTrim> trim_;
};

} // namespace

std::unique_ptr<FaderLaw> makeRider(const CoreSetup& setup, const Controls& controls, Readings& readings) {
    return std::make_unique<Rider>(setup, controls, readings);
}

} // namespace poise
