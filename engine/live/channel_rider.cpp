#include "engine/live/channel_rider.h"

namespace poise {
namespace {

/// With peaks here, the faders of a band lie near 0 dB.
constexpr double preampPeakDbfs = -12.0;

} // namespace

ChannelRider::ChannelRider(const CoreSetup& setup, const Controls& controls, std::size_t channel) noexcept
    : channel_(channel), rides_(setup.mode == MixMode::ride), talker_(setup.isTalker(channel)),
      lead_(setup.channels[channel].isLeadSinger()), opens_(setup.channels[channel].openingLufs),
      accompanies_(setup.channels[channel].takesSolos() &&
                   std::ranges::any_of(setup.channels, &ChannelSetup::isLeadSinger)),
      playsFills_(setup.channels[channel].role->isStruckRarely()), gainIsGiven_(setup.channels[channel].gainDb),
      unheardDb_(setup.channels[channel].gainDb.value_or(rides_ ? -powerToDb(static_cast<double>(setup.channels.size()))
                                                                : 0.0)),
      heldGainDb_(controls.channels[channel].heldGainDb), tracker_(setup.channels[channel], talker_),
      correction_(setup.channels[channel].correctionDb, setup.channels[channel].acceptedLu), preamp_(preampPeakDbfs) {
    takeControls(controls);
}

bool ChannelRider::takeControls(const Controls& controls) noexcept {
    const bool checking = controls.checks(channel_);
    const auto heldGainDb = controls.channels[channel_].heldGainDb;
    if (checking == isChecking() && heldGainDb == heldGainDb_) return false;
    if (std::exchange(heldGainDb_, heldGainDb) != heldGainDb) heldGainDb ? correction_.accept() : correction_.revert();
    if (checking != isChecking()) {
        checking ? tracker_.unlock() : tracker_.lock();
        missedCheck_ = !checking && !tracker_.locked();
        correction_ = {};
    }
    return true;
}

void ChannelRider::hear(const Sound& sound) noexcept {
    hopPower_ += sound.weightedPower / LevelTracker::framesPerHop;
    preamp_.follow(sound.peak);
}

void ChannelRider::endHop(LevelTracker::Hop hop) noexcept {
    hop.power = std::exchange(hopPower_, 0.0);
    tracker_.add(hop);
}

Correction::Solos ChannelRider::solos(const Controls& controls) const noexcept {
    if (controls.channels[channel_].soloist || playsFills_) return Correction::Solos::always;
    return accompanies_ ? Correction::Solos::whileLeadRests : Correction::Solos::never;
}

void ChannelRider::startInBand(double bandLu, const Controls& controls) noexcept {
    if (!opens_) return;
    const double openingLu = excessLu(tracker_.recentLufs());
    correction_.startAt(solos(controls) == Correction::Solos::never ? openingLu : std::min(openingLu, 0.0), bandLu);
}

void ChannelRider::followBand(double bandLu, const Controls& controls) noexcept {
    if (tracker_.usualLufs() && !isChecking())
        correction_.follow(tracker_, bandLu, solos(controls), controls.rideLimitsDb(channel_).highest);
}

void ChannelRider::levelTalker() noexcept {
    if (talker_ && tracker_.usualLufs() && !isChecking()) correction_.followTalker(tracker_);
}

void ChannelRider::aim(const Controls& controls, double trimDb) noexcept {
    const ChannelControls& own = controls.channels[channel_];
    if (!tracker_.locked() || !checkedTrimDb_) checkedTrimDb_ = trimDb;
    if (!tracker_.usualLufs()) return aimUnheard(own);
    const double usualLufs = *tracker_.usualLufs();
    const double recentLufs = tracker_.recentLufs();
    const bool learning = !tracker_.locked() && !isChecking() && !tracker_.unsure();
    loudestUsualLufs_ = learning ? std::max(loudestUsualLufs_, usualLufs) : usualLufs;
    if (!settledLufs_) settledLufs_ = {1.0 / 30.0, recentLufs};
    const bool steady = std::abs(recentLufs - (*settledLufs_)(recentLufs)) < 1.0 &&
                        std::abs(recentLufs - tracker_.currentLufs().value_or(recentLufs)) < 1.0;

    const Limits limitsDb = controls.bypassed ? Limits{0.0, 0.0} : controls.rideLimitsDb(channel_);
    if (heldGainDb_) {
        restDb_ = *heldGainDb_;
        goalDb_ = restDb_ + limitsDb.clamp(correction_.db());
        standing_ = {.levelledDb = goalDb_ - trimDb, .playing = tracker_.playing()};
        return;
    }
    const double untrimmedDb = zeroLuInLufs + own.targetLu - usualLufs;
    const double rideDb = limitsDb.clamp(correction_.db() + (isInBand() ? trimDb - *checkedTrimDb_ : 0.0));
    const double highestDb = controls.rideLimitsDb(channel_).highest - (loudestUsualLufs_ - usualLufs);
    restDb_ = untrimmedDb + *checkedTrimDb_;
    goalDb_ = restDb_ + std::min(rideDb, highestDb) - (isChecking() || missedCheck_ ? tracker_.doubtLu() : 0.0);
    standing_ = {.levelledDb = untrimmedDb + usualLufs - recentLufs,
                 .playing = tracker_.playing(),
                 .steady = steady,
                 .trimDb = {-own.leewayDb, own.leewayDb}};
}

/// In a sound check it waits low enough for even a hot input not to pass its target. If the check misses it, it
/// does not then rise past the gain that a healthy input would need.
void ChannelRider::aimUnheard(const ChannelControls& controls) noexcept {
    constexpr double hotLufs = -12.0;
    restAt(heldGainDb_.value_or(unheardDb_));
    if (isChecking() && !heldGainDb_) stayUnder(zeroLuInLufs + controls.targetLu - hotLufs);
    if (missedCheck_ && rides_ && !gainIsGiven_ && !heldGainDb_)
        restUnder(zeroLuInLufs + controls.targetLu - nominalLevelLufs);
}

void ChannelRider::restUnder(double db) noexcept {
    restDb_ = std::min(restDb_, db);
    stayUnder(db);
}

void ChannelRider::glide(double speedDbPerSecond, ChannelReading& reading) noexcept {
    // A channel that has only just been heard may be far from its place.
    const double haste = tracker_.usualLufs() && tracker_.unsure() ? 3.0 : 1.0;
    const double gainDb = reading.gainDb() + haste * glideStepDb(goalDb_ - reading.gainDb(), speedDbPerSecond);
    if (!reading.locked && reading.gate == GateState::open) reading.preampDb = preamp_.next(reading.preampDb);
    reading.faderDb = gainDb - reading.preampDb;
}

void ChannelRider::report(ChannelReading& reading) const noexcept {
    reading.gate = tracker_.gate();
    reading.sounding = tracker_.sounding();
    reading.thresholdDb = tracker_.thresholdLufs();
    reading.levelLufs = tracker_.usualLufs();
    reading.heard = tracker_.heard();
    reading.acceptedLu = correction_.acceptedLu();
    reading.correctionDb = correction_.db();
    reading.locked = tracker_.locked();
    reading.restDb = restDb_;
    reading.goalDb = goalDb_;
}

} // namespace poise
