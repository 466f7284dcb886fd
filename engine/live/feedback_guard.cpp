#include "engine/live/feedback_guard.h"

namespace poise {
namespace {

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
    detectors_.reserve(setup.channels.size());
    for (std::size_t i = 0; i < setup.channels.size(); ++i) {
        detectors_.emplace_back(setup.channels[i].role->isVoice() ? HowlDetector::Source::voice
                                                                  : HowlDetector::Source::instrument);
        strips_.push_back({mayFeedBack(setup.channels[i]), controls.channels[i].ceilingResets, controls.checks(i)});
        readings.channels[i].ceilingDb = setup.channels[i].feedbackCeilingDb;
    }
}

void FeedbackGuard::onFrame(const AudioBlock& frame, const ChannelSpectra& spectra, const Controls& controls,
                            std::span<ChannelReading> readings) noexcept {
    if (++frames_ % HowlDetector::framesPerStep == 0 && controls.guardsFeedback)
        findHowls(frame, spectra, controls, readings);
    for (std::size_t i = 0; i < strips_.size(); ++i) {
        // Slowly, so that a howl that comes back is found while it is still soft.
        const double releaseDbPerSecond = strips_[i].cleared ? 100.0 : 9.0;
        ChannelReading& reading = readings[i];
        takeControls(i, controls, reading);
        if (strips_[i].duck)
            continueDuck(strips_[i], spectra[i], reading);
        else
            reading.feedbackDb = std::min(0.0, reading.feedbackDb + releaseDbPerSecond * frameSeconds);
        if (reading.ceilingDb) reading.faderDb = std::min(reading.faderDb, *reading.ceilingDb - reading.preampDb);
    }
}

void FeedbackGuard::findHowls(const AudioBlock& frame, const ChannelSpectra& spectra, const Controls& controls,
                              std::span<ChannelReading> readings) noexcept {
    for (std::size_t i = 0; i < strips_.size(); ++i) {
        Strip& strip = strips_[i];
        if (!strip.watched) continue;
        const ChannelReading& reading = readings[i];
        const double usualDb =
            reading.levelLufs.value_or(zeroLuInLufs + controls.channels[i].targetLu - reading.gainDb());
        // Until a channel is checked, the blast guard may be holding down no more than a wrong gain.
        const bool clips = reading.peakDbfs > -1.0 && meterDb(spectra[i].sum()) > -6.0;
        const bool overloaded = clips || (reading.guardDb < 0.0 && reading.locked);
        strip.cleared = strip.cleared && overloaded;
        const auto howl = detectors_[i].add(spectra[i], usualDb, overloaded && !strip.cleared);
        const bool known = strip.duck && strip.duck->howl.certain;
        const auto source = howl && !known ? sourceOf(*howl, spectra, controls, readings) : std::nullopt;
        if (!source) continue;
        strips_[*source].duck = {*howl, spectra.unfoldedHz(howl->bin, i, frame),
                                 HowlDetector::powerAround(spectra[*source], howl->bin)};
        if (howl->certain) lowerCeiling(strips_[*source], readings[*source]);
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

/// The channel to turn down. It is empty if that has been done, or if no channel can be keeping the tone going.
std::optional<std::size_t> FeedbackGuard::sourceOf(const Howl& howl, const ChannelSpectra& spectra,
                                                   const Controls& controls,
                                                   std::span<const ChannelReading> readings) const noexcept {
    constexpr double nearbyBins = 20.0;
    std::pair<double, std::size_t> strongest{0.0, 0};
    for (std::size_t i = 0; i < strips_.size(); ++i) {
        if (!strips_[i].watched || controls.channels[i].state == ChannelState::muted) continue;
        // Every microphone hears it, so no other is blamed until ducking the first has had its chance.
        const auto& duck = strips_[i].duck;
        if (duck && duck->seconds < 1.0 && std::abs(duck->howl.bin - howl.bin) < nearbyBins)
            return howl.certain && !duck->howl.certain ? std::optional(i) : std::nullopt;
        const double gainDb = readings[i].appliedDb() - readings[i].guardDb;
        const float power = HowlDetector::powerAround(spectra[i], howl.bin);
        const bool hearsIt = power > 0.05F * spectra[i].sum();
        if (hearsIt) strongest = std::max(strongest, {power * dbToPower(gainDb), i});
    }
    constexpr double faintestLu = -25.0;
    const Strip& strip = strips_[strongest.second];
    if (meterDb(strongest.first) < zeroLuInLufs + faintestLu || strip.duck || (strip.cleared && !howl.certain))
        return std::nullopt;
    return strongest.second;
}

void FeedbackGuard::continueDuck(Strip& strip, const ChannelSpectra::Spectrum& spectrum,
                                 ChannelReading& reading) noexcept {
    Duck& duck = *strip.duck;
    duck.seconds += frameSeconds;
    constexpr double deepestDb = -24.0;
    constexpr double firstDb = -9.0;
    const double dbPerSecond = reading.feedbackDb > firstDb || !duck.howl.growthDbPerSecond ? 300.0 : 15.0;
    reading.feedbackDb = std::max(deepestDb, reading.feedbackDb - dbPerSecond * frameSeconds);

    constexpr double trialSeconds = 0.5; // A room that reverberates for 3 s loses 10 dB in this time.
    if (HowlDetector::powerAround(spectrum, duck.howl.bin) < 0.1F * duck.power) {
        if (!duck.howl.certain) lowerCeiling(strip, reading);
        strip.duck.reset();
    } else if (!duck.howl.certain && duck.seconds > trialSeconds) {
        strip.cleared = true;
        strip.duck.reset();
    }
}

void FeedbackGuard::lowerCeiling(Strip& strip, ChannelReading& reading) noexcept {
    const double cutDb = marginDb(strip.duck->howl);
    strip.lastingCutDb -= cutDb;
    reading.ceilingDb = reading.gainDb() - cutDb;
    reading.howlHz = strip.duck->hz;
    ++reading.howls;
}

} // namespace poise
