#include "engine/live/talker_gate.h"

namespace poise {

TalkerGate::TalkerGate(const CoreSetup& setup, double stepRateHz)
    : stepSeconds_(1.0 / stepRateHz), attack_(smoothingStep(0.005, stepRateHz)),
      release_(smoothingStep(0.06, stepRateHz)), forgetting_(dbToPower(-stepSeconds_)), // 1 dB a second.
      opening_(smoothingStep(0.005, stepRateHz)), closing_(smoothingStep(0.15, stepRateHz)),
      returning_(smoothingStep(0.5, stepRateHz)) {
    for (std::size_t i = 0; i < setup.channels.size(); ++i)
        setup.isTalker(i) ? talkers_.push_back({i}) : band_.push_back(i);
}

double TalkerGate::envelope(double last, double power) const noexcept {
    return last + (power > last ? attack_ : release_) * (power - last);
}

void TalkerGate::listen(Talker& talker, const Sound& sound, const ChannelReading& reading) const noexcept {
    constexpr double pauseSeconds = 1.0;
    constexpr double trialSeconds = 0.3;
    constexpr double margin = 2.0;
    talker.power = envelope(talker.power, sound.weightedPower);
    talker.openSeconds -= stepSeconds_;
    if (reading.sounding) {
        talker.openSeconds = pauseSeconds;
        return;
    }
    // A drum hit stands out from the bleed too, but it is then as much louder in the band's own channels.
    const bool standsOut = talker.power > margin * std::max(talker.bleedPower, talker.bleedRatio * bandPower_);
    if (talker.openSeconds <= 0.0 && standsOut && meterDb(talker.power) > reading.thresholdDb)
        talker.openSeconds = trialSeconds;

    // A trial that is ending has not been speech, and the same sound must not start another.
    if (talker.openSeconds > trialSeconds / 6.0) return;
    talker.bleedPower = std::max(talker.power, talker.bleedPower * forgetting_);
    talker.bleedRatio = std::max(talker.power / bandPower_, talker.bleedRatio * forgetting_);
}

void TalkerGate::onStep(std::span<const Sound> sounds, const Controls& controls,
                        std::span<const ChannelReading> readings) noexcept {
    constexpr double closedGain = 0.1;
    constexpr double longestBreakSeconds = 2.0;
    double power = 1e-12;
    bandSeconds_ -= stepSeconds_;
    for (const std::size_t channel : band_) {
        power += sounds[channel].weightedPower;
        // A muted drum kit is as loud on the stage as ever, so mutes do not count.
        if (readings[channel].gate == GateState::open) bandSeconds_ = longestBreakSeconds;
    }
    bandPower_ = envelope(bandPower_, power);

    for (Talker& talker : talkers_) {
        listen(talker, sounds[talker.channel], readings[talker.channel]);
        // It goes on under a freeze, which must neither raise an idle microphone nor shut a talker out.
        const bool acts = !controls.bypassed && controls.channels[talker.channel].state != ChannelState::manual;
        const bool speaks = talker.openSeconds > 0.0;
        if (acts && !speaks && bandSeconds_ > 0.0)
            talker.gain += closing_ * (closedGain - talker.gain);
        else
            talker.gain += (speaks ? opening_ : returning_) * (1.0 - talker.gain);
    }
}

void TalkerGate::applyTo(std::span<double> gains) const noexcept {
    for (const Talker& talker : talkers_) gains[talker.channel] *= talker.gain;
}

void TalkerGate::report(std::span<ChannelReading> readings) const noexcept {
    for (const Talker& talker : talkers_) readings[talker.channel].shareDb += meterDb(talker.gain * talker.gain);
}

} // namespace poise
