#include "engine/live/show.h"

#include "engine/live/session_core.h"
#include "engine/session/channel_edits.h"

#include <fmt/format.h>

namespace poise {
namespace {

void requireDistinct(Sockets sockets, std::string_view kind) {
    std::ranges::sort(sockets);
    const auto twice = std::ranges::adjacent_find(sockets);
    if (twice != sockets.end()) throw UsageError(fmt::format("{} {} is used twice", kind, *twice));
}

void goOnFrom(const ShowProgress& progress, CoreSetup& setup) {
    setup.streamGains = progress.stream;
    setup.masterCutsDb = progress.masterCutsDb;
    for (std::size_t i = 0; i < setup.channels.size(); ++i) {
        const ShowProgress::Channel& before = progress.channels[i];
        ChannelSetup& channel = setup.channels[i];
        channel.gainDb = before.gainDb;
        channel.correctionDb = before.correctionDb;
        channel.acceptedLu = before.acceptedLu;
        channel.feedbackCeilingDb = before.ceilingDb;
        channel.stillLearning = !before.locked;
    }
}

} // namespace

Show::Show(Session session, Pace pace, Opening opening) : session_(std::move(session)), pace_(pace) {
    controls_.soundCheck = opening == Opening::soundCheck;
    start();
}

Show::Show(Session session, ShowProgress progress)
    : session_(std::move(session)), pace_(Pace::realTime), earlier_(std::move(progress)) {
    if (earlier_->channels.size() != session_.tracks.size())
        throw UsageError("the show's progress is for other channels than its session has");
    controls_.frozen = earlier_->frozen;
    controls_.bypassed = earlier_->bypassed;
    controls_.soundCheck = earlier_->soundCheck;
    start();
}

void Show::start() {
    requireTracks(session_);
    std::ranges::sort(session_.tracks, {}, [](const Track& track) { return track.channel.inputs.front(); });
    requireDistinct(inputs(), "input");
    requireDistinct(outputs(), "output");
    for (Track& track : session_.tracks) {
        // A track's mute becomes its channel's state, which is what the front ends show and change.
        if (track.muted && track.channel.state != ChannelState::muted) setChannelState(track, ChannelState::muted);
        const auto before = earlier_ ? earlier_->channels[strips_.size()] : ShowProgress::Channel{track.gainDb};
        strips_.push_back({.manualFaderDb = before.gainDb - track.channel.preampDb,
                           .corrected = before.corrected,
                           .soundCheck = before.soundCheck});
    }
    replan();
    for (std::size_t i = 0; i < session_.tracks.size(); ++i)
        session_.tracks[i].channel.state = controls_.channels[i].state;
    makeCore(48000);
}

void Show::prepare(int sampleRateHz) {
    if (sampleRateHz == sampleRateHz_) return;
    if (readings().frames > 0) {
        earlier_ = progress();
        session_ = snapshot();
    }
    makeCore(sampleRateHz);
}

void Show::makeCore(int sampleRateHz) {
    sampleRateHz_ = sampleRateHz;
    framesSeen_ = 0;
    CoreSetup setup = stageSetupOf(session_, controls_, sampleRateHz);
    setup.pace = pace_;
    setup.busSides.clear();
    for (std::size_t i = 0; i < mixes(); ++i) setup.busSides.push_back(mix(i).outputs.size());
    setup.streamSides = session_.streamMix.outputs.size();
    if (earlier_) goOnFrom(*earlier_, setup);
    for (std::size_t i = 0; i < strips_.size(); ++i) {
        strips_[i].howlsTold = 0;
        strips_[i].talker = setup.isTalker(i);
    }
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
    std::ranges::copy(session_.streamMix.outputs, std::back_inserter(all));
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

ShowProgress Show::progress() {
    ShowProgress now{.frozen = controls_.frozen, .bypassed = controls_.bypassed, .soundCheck = controls_.soundCheck};
    for (const OutputReading& bus : readings().buses) now.masterCutsDb.push_back(bus.cutDb);
    if (hasStream() && (readings().frames > 0 || (earlier_ && earlier_->stream))) now.stream = readings().stream.gains;
    for (std::size_t i = 0; i < strips_.size(); ++i) {
        const ChannelReading reading = readings().channels[i];
        now.channels.push_back({.gainDb = reading.preampDb + faderDb(i),
                                .correctionDb = reading.correctionDb,
                                .acceptedLu = reading.acceptedLu,
                                .ceilingDb = reading.ceilingDb,
                                .locked = reading.locked,
                                .soundCheck = strips_[i].soundCheck,
                                .corrected = strips_[i].corrected});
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

void Show::replan() {
    templateTargetsLu_ = stageTargetsLu(session_);
    offsetsGlide_.assign(mixes(), true);
    update();
}

void Show::update() {
    ++revision_;
    Controls next = stageControlsOf(session_, templateTargetsLu_);
    next.frozen = controls_.frozen;
    next.bypassed = controls_.bypassed;
    next.soundCheck = controls_.soundCheck;
    controls_ = std::move(next);

    for (std::size_t i = 0; i < strips_.size(); ++i) {
        controls_.channels[i].faderDb = strips_[i].manualFaderDb;
        controls_.channels[i].soundCheck = strips_[i].soundCheck;
        controls_.channels[i].fades = strips_[i].fades;
        controls_.channels[i].ceilingResets = strips_[i].ceilingResets;
    }

    fixPreFaderTargets();
    controls_.buses.resize(mixes());
    for (std::size_t m = 0; m < mixes(); ++m) {
        OutputControls& bus = controls_.buses[m];
        bus = {.masterDb = mix(m).masterDb, .preFader = mix(m).preFader, .offsetsGlide = offsetsGlide_[m]};
        for (std::size_t i = 0; i < strips_.size(); ++i) {
            const ChannelControls& own = controls_.channels[i];
            bus.offsetsDb.push_back(plannedLu(m, i) - own.modelTargetLu + (bus.preFader ? own.targetLu : 0.0));
        }
    }
    if (core_) core_->control(controls_);
}

void Show::setTarget(std::size_t mixIndex, std::size_t channel, std::optional<double> lu) {
    const double changeLu = lu.value_or(0.0) - targetLu(mixIndex, channel);
    for (const std::size_t i : reachOf(channel)) {
        const bool keepsDistance = lu && i != channel;
        setOwnTarget(mixIndex, i, keepsDistance ? targetLimitsLu.clamp(targetLu(mixIndex, i) + changeLu) : lu);
    }
    if (mixIndex == 0)
        offsetsGlide_.assign(mixes(), true);
    else
        offsetsGlide_[mixIndex] = false; // A performer wants to hear the change at once.
    update();
}

void Show::setOwnTarget(std::size_t mixIndex, std::size_t channel, std::optional<double> lu) {
    Track& track = session_.tracks[channel];
    if (mixIndex == 0) {
        track.targetLu = lu;
        track.channel.held = false;
    } else if (lu) {
        editMix(mixIndex).targetsLu[track.name] = *lu - targetLu(mixIndex, channel) + plannedLu(mixIndex, channel);
    } else {
        editMix(mixIndex).targetsLu.erase(track.name);
    }
}

void Show::setMaster(std::size_t mixIndex, double db) {
    editMix(mixIndex).masterDb = db;
    update();
}

void Show::setStreamLoudness(double lufs) {
    session_.streamMix.loudnessLufs = lufs;
    update();
}

void Show::setRole(std::size_t channel, const Role& role) {
    Track& track = session_.tracks[channel];
    // It would otherwise wait for a group that no longer has it.
    if (role.group != track.role->group) track.channel.mutedByGroup = false;
    track.role = &role;
    if (isTalker(channel) != poise::isTalker(role, session_.mode, session_.riding.preset))
        news_.push_back(fmt::format("\"{}\" {} gain with the talkers only when the show is next started", track.name,
                                    isTalker(channel) ? "stops sharing" : "starts to share"));
    replan();
}

void Show::setTemplate(MixTemplate mixTemplate) {
    session_.mixTemplate = std::move(mixTemplate);
    for (Track& track : session_.tracks) track.channel.held = false;
    replan();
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
