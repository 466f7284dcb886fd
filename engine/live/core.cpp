#include "engine/live/core.h"

#include "engine/live/feedback_guard.h"
#include "engine/live/stream_bus.h"
#include "engine/live/talker_gate.h"
#include "models/dsp/denormals.h"
#include "models/dsp/vector_ops.h"

namespace poise {
namespace {

/// The time constant with which a scene changes mutes and the faders of groups.
constexpr double sceneFadeSeconds = 0.25;

double audibleGain(const ChannelControls& controls) noexcept {
    return controls.state == ChannelState::muted ? 0.0 : 1.0;
}

double polarityOf(const ChannelControls& controls) noexcept {
    return controls.inverted ? -1.0 : 1.0;
}

} // namespace

Readings LiveCore::firstReadings(const CoreSetup& setup) {
    Readings readings{.buses = std::vector<OutputReading>(setup.busSides.size())};
    for (const ChannelSetup& channel : setup.channels) readings.channels.push_back({.preampDb = channel.preampDb});
    return readings;
}

LiveCore::LiveCore(const CoreSetup& setup, const Controls& controls)
    : clock_{setup.sampleRateHz}, stepsPerFrame_(setup.mode == MixMode::speech || setup.talkers() > 0 ? 4 : 1),
      guards_(setup.preset == Preset::standard), controls_(controls), now_(firstReadings(setup)),
      law_(guards_ ? makeRider(setup, controls, now_) : makeThesisLaw(setup, now_)),
      input_(setup, controls, static_cast<double>(stepsPerFrame_) / frameSeconds),
      switchStep_(smoothingStep(0.01, static_cast<double>(stepsPerFrame_) / frameSeconds)),
      fadeStep_(smoothingStep(sceneFadeSeconds, static_cast<double>(stepsPerFrame_) / frameSeconds)),
      frameSounds_(setup.channels.size()), gains_(setup.channels.size()), preFaderGains_(gains_),
      unsharedGains_(gains_), gatedGains_(gains_), readings_(now_) {
    if (guards_) {
        spectra_ = std::make_unique<ChannelSpectra>(setup);
        feedback_ = std::make_unique<FeedbackGuard>(setup, controls, now_);
    }
    const double stepRateHz = static_cast<double>(stepsPerFrame_) / frameSeconds;
    for (std::size_t i = 0; i < setup.channels.size(); ++i) {
        const ChannelControls& own = controls.channels[i];
        if (own.state == ChannelState::manual) now_.channels[i].faderDb = own.faderDb;
        now_.channels[i].groupDb = own.groupDb;
        strips_.push_back({setup.channels[i].lines,
                           {smoothingStep(0.1, 1.0 / frameSeconds)},
                           audibleGain(own),
                           polarityOf(own),
                           setup.channels[i].unheard,
                           wantedLevellingDb(i)});
    }
    for (std::size_t i = 0; i < setup.busSides.size(); ++i)
        buses_.emplace_back(setup, controls, i).master().report(now_.buses[i]);
    if (setup.streamSides > 0) stream_ = std::make_unique<StreamBus>(setup, controls);
    if (setup.streamGains) now_.stream.gains = *setup.streamGains;
    if (setup.hasBandAndTalkers()) talkerGate_ = std::make_unique<TalkerGate>(setup, stepRateHz);
    takeGains();
    if (setup.talkers() > 0) {
        sharing_.emplace(setup, stepRateHz).onStep(frameSounds_, unsharedGains_, controls, now_.channels);
        reportShares();
    }

    // Twice, so that the first step starts where it ends.
    for (int i = 0; i < 2; ++i) aimGains(startOfStep(1));
    readings_.send(now_);
}

LiveCore::~LiveCore() = default;

const Readings& LiveCore::readings() noexcept {
    readings_.receive();
    return readings_.latest();
}

std::size_t LiveCore::streamLatencySamples() const noexcept {
    return stream_ ? stream_->latencySamples() : 0;
}

std::size_t LiveCore::startOfStep(std::size_t step) const noexcept {
    return step * clock_.lengthOf(now_.frames) / stepsPerFrame_;
}

void LiveCore::process(const AudioBlock& inputs, const Outputs& outputs) noexcept {
    const ScopedNoDenormals noDenormals;
    for (std::size_t done = 0; done < inputs.frames;) {
        const std::size_t end = startOfStep(step_ + 1);
        const std::size_t count = std::min(inputs.frames - done, end - position_);
        mix(input_.take(inputs, done, count, position_), position_ - startOfStep(step_), outputs, done);
        done += count;
        position_ += count;
        if (position_ == end) endStep();
    }
}

void LiveCore::mix(const AudioBlock& lines, std::size_t at, const Outputs& outputs, std::size_t first) noexcept {
    const auto* out = outputs.buses.data();
    for (OutputBus& bus : buses_) {
        const std::array sides{out[0] + first, out[bus.sides() - 1] + first};
        const bool tapped = outputs.masterGains != nullptr && &bus == &buses_.front();
        bus.mix(lines, at, std::span(sides).first(bus.sides()), tapped ? outputs.masterGains + first : nullptr);
        out += bus.sides();
    }
    if (stream_) {
        const std::array sides{out[0] + first, out[stream_->sides() - 1] + first};
        stream_->mix(lines, at, std::span(sides).first(stream_->sides()));
    }
    if (outputs.channels.empty()) return;
    std::size_t line = 0;
    for (const Strip& strip : strips_) {
        for (const std::size_t end = line + strip.lines; line < end; ++line) {
            std::fill_n(outputs.channels[line] + first, lines.frames, 0.0F);
            addRamped(lines[line], strip.direct, at, outputs.channels[line] + first);
        }
    }
}

void LiveCore::endStep() noexcept {
    const std::size_t start = startOfStep(step_);
    const auto sounds = input_.measure(start, position_ - start);
    const auto steps = static_cast<double>(stepsPerFrame_);
    for (std::size_t i = 0; i < sounds.size(); ++i) {
        Sound& sum = frameSounds_[i];
        sum = {sum.weightedPower + sounds[i].weightedPower / steps, sum.power + sounds[i].power / steps,
               std::max(sum.peak, sounds[i].peak)};
    }
    if (sharing_) share(sounds);
    if (++step_ == stepsPerFrame_) {
        step_ = 0;
        endFrame(std::exchange(position_, 0));
    }
    aimGains(startOfStep(step_ + 1) - startOfStep(step_));
}

/// The gate comes first, so that the band in an idle microphone takes no share from a talker who speaks.
void LiveCore::share(std::span<const Sound> sounds) noexcept {
    std::ranges::copy(unsharedGains_, gatedGains_.begin());
    if (talkerGate_) {
        talkerGate_->onStep(sounds, controls_.latest(), now_.channels);
        talkerGate_->applyTo(gatedGains_);
    }
    sharing_->onStep(sounds, gatedGains_, controls_.latest(), now_.channels);
}

void LiveCore::endFrame(std::size_t samples) noexcept {
    for (std::size_t i = 0; guards_ && i < strips_.size(); ++i) guard(i, frameSounds_[i]);
    reportShares();
    if (controls_.receive()) {
        for (OutputBus& bus : buses_) bus.control(controls_.latest());
        if (stream_) stream_->control(controls_.latest());
    }
    const Controls& controls = controls_.latest();
    input_.control(controls);
    for (std::size_t i = 0; i < buses_.size(); ++i) {
        buses_[i].onFrame(controls);
        buses_[i].master().report(now_.buses[i]);
    }

    const AudioBlock frame = input_.frame(samples);
    if (spectra_) spectra_->add(frame);
    law_->onFrame({frame, frameSounds_, now_.buses.front().masterDb, spectra_.get()}, controls, now_);
    if (stream_) stream_->onFrame(frameSounds_, controls, now_);
    for (std::size_t i = 0; i < strips_.size(); ++i) {
        ChannelReading& reading = now_.channels[i];
        reading.peakDbfs = fallingPeakDb(reading.peakDbfs, std::exchange(frameSounds_[i], {}).peak);
        followHand(i, controls);
        const double mostDb = controls.speedDbPerSecond * frameSeconds;
        if (!controls.frozen)
            strips_[i].levellingDb += std::clamp(wantedLevellingDb(i) - strips_[i].levellingDb, -mostDb, mostDb);
    }
    if (feedback_) feedback_->onFrame(frame, *spectra_, controls, now_.channels);
    takeGains();
    ++now_.frames;
    readings_.send(now_);
}

void LiveCore::followHand(std::size_t channel, const Controls& controls) noexcept {
    constexpr double handStep = 0.3; // A time constant of about 30 ms.
    const ChannelControls& own = controls.channels[channel];
    ChannelReading& reading = now_.channels[channel];
    if (own.state == ChannelState::manual) reading.faderDb += handStep * (own.faderDb - reading.faderDb);
    reading.groupDb += (own.fades ? frameSeconds / sceneFadeSeconds : handStep) * (own.groupDb - reading.groupDb);
}

void LiveCore::reportShares() noexcept {
    if (sharing_) sharing_->report(now_.channels);
    if (talkerGate_) talkerGate_->report(now_.channels);
}

double LiveCore::wantedLevellingDb(std::size_t channel) const noexcept {
    return zeroLuInLufs - now_.channels[channel].levelLufs.value_or(nominalLevelLufs);
}

/// Holds down a channel that is far louder than any part of a mix should be, so that the master need not turn down
/// the others.
void LiveCore::guard(std::size_t channel, const Sound& sound) noexcept {
    constexpr double headroomLu = 15.0;
    ChannelReading& reading = now_.channels[channel];
    const ChannelControls& controls = controls_.latest().channels[channel];
    // Until a sound check has vouched for a gain, it may have been set on a hum, and a whole band may come in at once.
    const bool vouchedFor = reading.locked || controls.state == ChannelState::manual || controls.heldGainDb;
    double placeLu = vouchedFor ? std::max(0.0, controls.targetLu) : controls.targetLu;
    if (controls.heldGainDb)
        placeLu = std::max(placeLu, reading.levelLufs.value_or(nominalLevelLufs) + *controls.heldGainDb - zeroLuInLufs);

    Strip& strip = strips_[channel];
    const double mostGainDb = zeroLuInLufs + headroomLu - meterDb(strip.recentPower(sound.power));
    reading.guardDb = std::min(0.0, mostGainDb + placeLu - reading.gainDb());
    strip.preFaderGuardDb = std::min(0.0, mostGainDb - strip.levellingDb);
}

/// Within a frame, only the shares change.
void LiveCore::takeGains() noexcept {
    for (std::size_t i = 0; i < strips_.size(); ++i) // This is twice as quick as pow.
        unsharedGains_[i] = std::exp(now_.channels[i].unsharedDb() * (std::numbers::ln10 / 20.0));
}

void LiveCore::aimGains(std::size_t samples) noexcept {
    constexpr double inaudible = 1e-6;
    const Controls& controls = controls_.latest();
    const bool preFader = std::ranges::any_of(controls.buses, &OutputControls::preFader);
    for (std::size_t i = 0; i < strips_.size(); ++i) {
        Strip& strip = strips_[i];
        const ChannelControls& own = controls.channels[i];
        strip.audible += (own.fades ? fadeStep_ : switchStep_) * (audibleGain(own) - strip.audible);
        strip.polarity += switchStep_ * (polarityOf(own) - strip.polarity);
        const double audible = strip.audible < inaudible || strip.unheard ? 0.0 : strip.audible * strip.polarity;
        gains_[i] = audible * unsharedGains_[i];
        if (!preFader) continue;
        const double feedbackDb = feedback_ ? feedback_->lastingCutDb(i) + now_.channels[i].feedbackDb : 0.0;
        preFaderGains_[i] = audible * dbToAmplitude(strip.levellingDb + strip.preFaderGuardDb + feedbackDb);
    }
    if (sharing_) sharing_->applyTo(gains_);
    if (talkerGate_) talkerGate_->applyTo(gains_);
    if (talkerGate_ && preFader) talkerGate_->applyTo(preFaderGains_);
    if (stream_) stream_->startStep(gains_, samples);
    for (std::size_t i = 0; i < strips_.size(); ++i) strips_[i].direct.moveTo(static_cast<float>(gains_[i]), samples);
    for (std::size_t i = 0; i < buses_.size(); ++i)
        buses_[i].startStep(controls.buses[i].preFader ? preFaderGains_ : gains_, samples);
}

} // namespace poise
