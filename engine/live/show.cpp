#include "engine/live/show.h"

#include "engine/live/session_core.h"

#include <fmt/format.h>

namespace poise {
namespace {

void requireDistinct(Sockets sockets, std::string_view kind) {
    std::ranges::sort(sockets);
    const auto twice = std::ranges::adjacent_find(sockets);
    if (twice != sockets.end()) throw UsageError(fmt::format("{} {} is used twice", kind, *twice));
}

} // namespace

Show::Show(Session session, Pace pace, Opening opening) : session_(std::move(session)), pace_(pace) {
    requireTracks(session_);
    controls_.soundCheck = opening == Opening::soundCheck;

    std::ranges::sort(session_.tracks, {}, [](const Track& track) { return track.channel.inputs.front(); });
    requireDistinct(inputs(), "input");
    requireDistinct(outputs(), "output");
    for (const Track& track : session_.tracks)
        strips_.push_back({.manualFaderDb = track.gainDb - track.channel.preampDb});
    update();
    // A track's mute becomes its channel's state, which is what the front ends show and change.
    for (std::size_t i = 0; i < session_.tracks.size(); ++i)
        session_.tracks[i].channel.state = controls_.channels[i].state;
    makeCore(48000);
}

void Show::prepare(int sampleRateHz) {
    if (sampleRateHz == sampleRateHz_) return;
    if (readings().frames > 0) session_ = snapshot();
    makeCore(sampleRateHz);
}

void Show::makeCore(int sampleRateHz) {
    sampleRateHz_ = sampleRateHz;
    CoreSetup setup = stageSetupOf(session_, controls_, sampleRateHz);
    setup.pace = pace_;
    setup.busSides.clear();
    for (std::size_t i = 0; i < mixes(); ++i) setup.busSides.push_back(mix(i).outputs.size());
    for (Strip& strip : strips_) strip.howlsTold = 0;
    core_ = std::make_unique<LiveCore>(setup, controls_);
}

Sockets Show::inputs() const {
    Sockets all;
    for (const Track& track : session_.tracks) std::ranges::copy(track.channel.inputs, std::back_inserter(all));
    return all;
}

Sockets Show::outputs() const {
    Sockets all;
    for (std::size_t i = 0; i < mixes(); ++i) std::ranges::copy(mix(i).outputs, std::back_inserter(all));
    return all;
}

Session Show::snapshot() {
    Session now = session_;
    now.solvedFor.clear();

    for (std::size_t i = 0; i < now.tracks.size(); ++i) {
        ChannelReading reading = readings().channels[i];
        Track& track = now.tracks[i];
        const bool atRest = track.channel.state == ChannelState::automatic && reading.restDb;
        const double gainDb = roundToFaderStep(atRest ? *reading.restDb : reading.preampDb + faderDb(i));
        reading.preampDb = roundToFaderStep(reading.preampDb); // People read and edit sessions.
        if (reading.levelLufs) reading.levelLufs = roundToFaderStep(*reading.levelLufs);
        noteReading(track, reading, gainDb, KeepLevels::always);
    }
    return now;
}

double Show::plannedLu(std::size_t mixIndex, std::size_t channel) const {
    constexpr double moreMeLu = 6.0;
    const double mainLu = controls_.channels[channel].modelTargetLu;
    if (mixIndex == 0) return mainLu;
    const OutputMix& monitor = mix(mixIndex);
    const std::string& name = session_.tracks[channel].name;
    const auto own = monitor.targetsLu.find(name);
    if (own != monitor.targetsLu.end()) return own->second;
    return mainLu + (asciiLower(name) == asciiLower(monitor.name) ? moreMeLu : 0.0);
}

double Show::targetLu(std::size_t mixIndex, std::size_t channel) const {
    const ChannelControls& own = controls_.channels[channel];
    const ChannelReading& reading = core_->readings().channels[channel];
    if (!own.heldGainDb || !reading.levelLufs || mix(mixIndex).preFader) return plannedLu(mixIndex, channel);
    const double heldLu = *reading.levelLufs + reading.acceptedLu + *own.heldGainDb - zeroLuInLufs;
    return plannedLu(mixIndex, channel) + heldLu - own.targetLu;
}

/// A pre-fader monitor keeps the targets with which it starts, whatever becomes of those of the main mix.
void Show::fixPreFaderTargets() {
    for (std::size_t m = 1; m < mixes(); ++m)
        for (std::size_t i = 0; mix(m).preFader && i < strips_.size(); ++i)
            editMix(m).targetsLu.try_emplace(session_.tracks[i].name, roundToFaderStep(plannedLu(m, i)));
}

void Show::update() {
    Controls next = stageControlsOf(session_);
    next.frozen = controls_.frozen;
    next.bypassed = controls_.bypassed;
    next.soundCheck = controls_.soundCheck;
    controls_ = std::move(next);

    for (std::size_t i = 0; i < strips_.size(); ++i) {
        controls_.channels[i].faderDb = strips_[i].manualFaderDb;
        controls_.channels[i].soundCheck = strips_[i].soundCheck;
        controls_.channels[i].ceilingResets = strips_[i].ceilingResets;
    }

    fixPreFaderTargets();
    controls_.buses.resize(mixes());
    for (std::size_t m = 0; m < mixes(); ++m) {
        OutputControls& bus = controls_.buses[m];
        bus = {.masterDb = mix(m).masterDb, .preFader = mix(m).preFader};
        for (std::size_t i = 0; i < strips_.size(); ++i) {
            const ChannelControls& own = controls_.channels[i];
            bus.offsetsDb.push_back(plannedLu(m, i) - own.modelTargetLu + (bus.preFader ? own.targetLu : 0.0));
        }
    }
    if (core_) core_->control(controls_);
}

void Show::setTarget(std::size_t mixIndex, std::size_t channel, std::optional<double> lu) {
    Track& track = session_.tracks[channel];
    if (mixIndex == 0) {
        track.targetLu = lu;
        track.channel.held = false;
    } else if (lu) {
        editMix(mixIndex).targetsLu[track.name] = *lu - targetLu(mixIndex, channel) + plannedLu(mixIndex, channel);
    } else {
        editMix(mixIndex).targetsLu.erase(track.name);
    }
    update();
}

void Show::setMaster(std::size_t mixIndex, double db) {
    editMix(mixIndex).masterDb = db;
    update();
}

void Show::setRole(std::size_t channel, const Role& role) {
    session_.tracks[channel].role = &role;
    update();
}

void Show::setTemplate(MixTemplate mixTemplate) {
    session_.mixTemplate = std::move(mixTemplate);
    for (Track& track : session_.tracks) track.channel.held = false;
    update();
}

void Show::setFrozen(bool frozen) {
    controls_.frozen = frozen;
    update();
}

void Show::setBypassed(bool bypassed) {
    controls_.bypassed = bypassed;
    update();
}

void Show::setRiding(const Riding& riding) {
    const Riding before = std::exchange(session_.riding, riding);
    session_.riding.preset = before.preset;
    session_.riding.lookAhead = before.lookAhead;
    update();
}

} // namespace poise
