#include "engine/live/talker_gate.h"

namespace poise {

TalkerGate::TalkerGate(const CoreSetup& setup, double stepRateHz)
    : stepSeconds_(1.0 / stepRateHz), attack_(smoothingStep(0.005, stepRateHz)),
      release_(smoothingStep(0.06, stepRateHz)), forgetting_(dbToPower(-1.0 / stepRateHz)),
      opening_(smoothingStep(0.005, stepRateHz)), closing_(smoothingStep(0.15, stepRateHz)),
      returning_(smoothingStep(0.5, stepRateHz)) {
    for (std::size_t i = 0; i < setup.channels.size(); ++i)
        setup.isTalker(i) ? talkers_.push_back({i}) : band_.push_back(i);
}

double TalkerGate::follow(double envelope, double power) const noexcept {
    return envelope + (power > envelope ? attack_ : release_) * (power - envelope);
}

bool TalkerGate::startsToSpeak(const Talker& talker, const ChannelReading& reading) const noexcept {
    constexpr double margin = 2.0;
    return talker.power > margin * talker.bleedPower && talker.power > margin * talker.bleedRatio * bandPower_ &&
           meterDb(talker.power) > reading.thresholdDb;
}

void TalkerGate::onStep(std::span<const Sound> sounds, const Controls& controls,
                        std::span<const ChannelReading> readings) noexcept {
    constexpr double closedGain = 0.1;
    double power = 1e-12;
    bandSeconds_ -= stepSeconds_;
    for (const std::size_t channel : band_) {
        power += sounds[channel].weightedPower;
        if (readings[channel].gate == GateState::open) bandSeconds_ = 2.0;
    }
    bandPower_ = follow(bandPower_, power);

    for (Talker& talker : talkers_) {
        const ChannelReading& reading = readings[talker.channel];
        talker.power = follow(talker.power, sounds[talker.channel].weightedPower);
        talker.openSeconds -= stepSeconds_;
        if (reading.gate == GateState::open)
            talker.openSeconds = 1.0;
        else if (talker.openSeconds <= 0.0 && startsToSpeak(talker, reading))
            talker.openSeconds = 0.3;
        const bool idle = talker.openSeconds <= 0.0;
        if (reading.gate != GateState::open && (idle || talker.openSeconds < 0.05)) {
            talker.bleedPower = std::max(talker.power, talker.bleedPower * forgetting_);
            talker.bleedRatio = std::max(talker.power / bandPower_, talker.bleedRatio * forgetting_);
        }
        const bool acts = !controls.bypassed && controls.channels[talker.channel].state != ChannelState::manual;
        if (acts && idle && bandSeconds_ > 0.0)
            talker.gain += closing_ * (closedGain - talker.gain);
        else
            talker.gain += (acts && !idle ? opening_ : returning_) * (1.0 - talker.gain);
    }
}

void TalkerGate::applyTo(std::span<double> gains) const noexcept {
    for (const Talker& talker : talkers_) gains[talker.channel] *= talker.gain;
}

void TalkerGate::report(std::span<ChannelReading> readings) const noexcept {
    for (const Talker& talker : talkers_) readings[talker.channel].shareDb += meterDb(talker.gain * talker.gain);
}

} // namespace poise
