#include "engine/live/feedback_guard.h"

namespace poise {
namespace {

constexpr double firstDuckDb = -9.0;
constexpr double deepestDuckDb = -21.0;

/// An acoustic instrument feeds back through its pickup too.
bool mayFeedBack(const ChannelSetup& channel) {
    const Role& role = *channel.role;
    return !channel.direct || role.group == Group::guitar || role.group == Group::strings ||
           role.name == "upright_bass";
}

/// How far under the gain at which it howled a channel is safe.
double marginDb(const Howl& howl) {
    constexpr double leastDb = 3.0;
    constexpr double loopSeconds = 0.02; // The growth in one trip round the loop is the gain that it has too much.
    return leastDb + (howl.growthDbPerSecond ? std::min(6.0, *howl.growthDbPerSecond * loopSeconds) : leastDb);
}

} // namespace

FeedbackGuard::FeedbackGuard(const CoreSetup& setup, const Controls& controls, Readings& readings) {
    strips_.reserve(setup.channels.size());
    for (std::size_t i = 0; i < setup.channels.size(); ++i) {
        strips_.push_back({mayFeedBack(setup.channels[i]), controls.channels[i].ceilingResets, controls.checks(i)});
        readings.channels[i].ceilingDb = setup.channels[i].feedbackCeilingDb;
    }
}

void FeedbackGuard::onFrame(const AudioBlock& frame, const ChannelSpectra& spectra, const Controls& controls,
                            std::span<ChannelReading> readings) noexcept {
    const bool looks = ++frames_ % (2 * ChannelSpectra::framesPerSpectrum) == 0 && controls.guardsFeedback;
    for (std::size_t i = 0; i < strips_.size(); ++i) {
        takeControls(i, controls, readings[i]);
        if (!looks || !strips_[i].watched) continue;
        const double usualDb =
            readings[i].levelLufs.value_or(zeroLuInLufs + controls.channels[i].targetLu - readings[i].gainDb());
        if (const auto howl = strips_[i].detector.add(spectra[i], usualDb))
            answer(*howl, frame, spectra, controls, readings);
    }
    for (std::size_t i = 0; i < strips_.size(); ++i) {
        ChannelReading& reading = readings[i];
        if (strips_[i].ringing || reading.feedbackDb < 0.0) duck(strips_[i], spectra[i], reading);
        if (reading.ceilingDb) reading.faderDb = std::min(reading.faderDb, *reading.ceilingDb - reading.preampDb);
    }
}

/// The engineer lifts a ceiling by raising the fader past it, or by checking the channel again.
void FeedbackGuard::takeControls(std::size_t channel, const Controls& controls, ChannelReading& reading) noexcept {
    Strip& strip = strips_[channel];
    const unsigned resets = controls.channels[channel].ceilingResets;
    const bool raised = std::exchange(strip.ceilingResets, resets) != resets;
    const bool wasChecking = std::exchange(strip.checking, controls.checks(channel));
    if (!raised && (wasChecking || !strip.checking)) return;
    reading.ceilingDb.reset();
    strip.lastingCutDb = 0.0;
}

void FeedbackGuard::answer(const Howl& howl, const AudioBlock& frame, const ChannelSpectra& spectra,
                           const Controls& controls, std::span<ChannelReading> readings) noexcept {
    // Every microphone hears it, so no other is blamed until ducking the first has had its chance.
    if (std::ranges::any_of(strips_, [&howl](const Strip& strip) {
            return strip.ringing && strip.secondsRinging < 1.0 && std::abs(strip.bin - howl.bin) < 2.0;
        }))
        return;

    std::pair<double, std::size_t> strongest{0.0, 0};
    for (std::size_t i = 0; i < strips_.size(); ++i) {
        if (!strips_[i].watched || controls.channels[i].state == ChannelState::muted) continue;
        const double gainDb = readings[i].gainDb() + readings[i].shareDb + readings[i].feedbackDb;
        strongest = std::max(strongest, {HowlDetector::powerAround(spectra[i], howl.bin) * dbToPower(gainDb), i});
    }
    // What hardly reaches the mix cannot be what keeps the tone going.
    constexpr double faintestLu = -25.0;
    Strip& strip = strips_[strongest.second];
    if (meterDb(strongest.first) < zeroLuInLufs + faintestLu || strip.ringing) return;

    strip.bin = howl.bin;
    strip.powerWhenFound = HowlDetector::powerAround(spectra[strongest.second], howl.bin);
    strip.ringing = true;
    strip.secondsRinging = 0.0;
    strip.lastingCutDb -= marginDb(howl);
    ChannelReading& reading = readings[strongest.second];
    reading.ceilingDb = reading.gainDb() - marginDb(howl);
    reading.howlHz = spectra.unfoldedHz(howl.bin, strongest.second, frame);
    ++reading.howls;
}

void FeedbackGuard::duck(Strip& strip, const ChannelSpectra::Spectrum& spectrum, ChannelReading& reading) noexcept {
    strip.ringing = strip.ringing && HowlDetector::powerAround(spectrum, strip.bin) > 0.1F * strip.powerWhenFound;
    if (!strip.ringing) {
        constexpr double releaseDbPerSecond = 6.0;
        reading.feedbackDb = std::min(0.0, reading.feedbackDb + releaseDbPerSecond * frameSeconds);
        return;
    }
    strip.secondsRinging += frameSeconds;
    const double dbPerSecond = reading.feedbackDb > firstDuckDb ? 300.0 : 15.0;
    reading.feedbackDb = std::max(deepestDuckDb, reading.feedbackDb - dbPerSecond * frameSeconds);
}

} // namespace poise
