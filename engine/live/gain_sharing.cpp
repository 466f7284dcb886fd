#include "engine/live/gain_sharing.h"

namespace poise {

GainSharing::GainSharing(const CoreSetup& setup, double stepRateHz)
    : attack_(smoothingStep(0.005, stepRateHz)), release_(smoothingStep(0.06, stepRateHz)),
      reverberation_(smoothingStep(0.2, stepRateHz)), chairHoldSteps_(static_cast<std::size_t>(0.5 * stepRateHz)) {
    // The audio goes from one set of gains to the next in a straight line, along which their power dips. This
    // smoothing keeps the sets near enough for the dip to be under 0.4 dB.
    const MovingAverage share{smoothingStep(0.005, stepRateHz), 1.0};
    for (std::size_t i = 0; i < setup.channels.size(); ++i)
        if (setup.isTalker(i)) talkers_.push_back({.channel = i, .share = share});
}

void GainSharing::applyTo(std::span<double> gains) const noexcept {
    for (const Talker& talker : talkers_) gains[talker.channel] *= talker.share.value;
}

void GainSharing::report(std::span<ChannelReading> readings) const noexcept {
    for (const Talker& talker : talkers_)
        readings[talker.channel].shareDb = meterDb(talker.share.value * talker.share.value);
}

void GainSharing::onStep(std::span<const Sound> sounds, std::span<const double> unsharedGains, const Controls& controls,
                         std::span<const ChannelReading> readings) noexcept {
    constexpr double floor = 1e-10; // So that silence is shared evenly.
    double open = 0.0;
    for (Talker& talker : talkers_) {
        const ChannelControls& own = controls.channels[talker.channel];
        const double power = sounds[talker.channel].weightedPower * std::pow(unsharedGains[talker.channel], 2.0);
        talker.power += (power > talker.power ? attack_ : release_) * (power - talker.power);
        talker.sharing = controls.automatic(talker.channel) && !controls.bypassed;
        talker.claim =
            talker.sharing ? (talker.power + floor) * (own.weightDb == 0.0 ? 1.0 : meterPower(own.weightDb)) : 0.0;
        if (own.state != ChannelState::muted) ++open;
    }
    favourChair(controls, readings);

    double claims = 0.0;
    for (const Talker& talker : talkers_) claims += talker.claim;
    double total = 0.0;
    for (Talker& talker : talkers_) {
        const ChannelState state = controls.channels[talker.channel].state;
        if (talker.sharing)
            total += std::pow(talker.share(std::sqrt(talker.claim / claims)), 2.0);
        else if (state != ChannelState::muted)
            talker.share(state == ChannelState::manual ? 1.0 : 1.0 / std::sqrt(open));
    }
    for (Talker& talker : talkers_)
        if (talker.sharing) talker.share.value /= std::sqrt(total);
}

void GainSharing::favourChair(const Controls& controls, std::span<const ChannelReading> readings) noexcept {
    const auto chair = std::ranges::find_if(
        talkers_, [&](const Talker& talker) { return talker.sharing && controls.channels[talker.channel].chair; });
    if (chair == talkers_.end()) return;
    double otherClaims = 0.0;
    double otherPower = 0.0;
    for (const Talker& talker : talkers_) {
        if (&talker == &*chair) continue;
        otherClaims += talker.claim;
        otherPower = std::max(otherPower, talker.power);
    }

    // The spill lasts as long as the room reverberates.
    othersPower_ = std::max(otherPower, othersPower_ * (1.0 - reverberation_));

    // The chair speaks if their microphone is near its usual level, and not merely with the spill of another.
    const ChannelReading& reading = readings[chair->channel];
    const double usualLufs = reading.levelLufs ? *reading.levelLufs + reading.gainDb() : zeroLuInLufs;
    if (meterDb(chair->power) > usualLufs - 6.0 && chair->power > othersPower_ / 2.0) chairStepsLeft_ = chairHoldSteps_;
    if (chairStepsLeft_ == 0) return;
    --chairStepsLeft_;
    constexpr double priorityDb = 15.0;
    chair->claim = std::max(chair->claim, dbToPower(priorityDb) * otherClaims);
}

} // namespace poise
