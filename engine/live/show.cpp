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

Show::Show(Session session, Pace pace) : session_(std::move(session)), pace_(pace) {
    requireTracks(session_);

    std::ranges::sort(session_.tracks, {}, [](const Track& track) { return track.channel.inputs.front(); });
    requireDistinct(inputs(), "input");
    requireDistinct(outputs(), "output");
    for (const Track& track : session_.tracks) manualFadersDb_.push_back(track.gainDb - track.channel.preampDb);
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

double Show::targetLu(std::size_t mixIndex, std::size_t channel) const {
    constexpr double moreMeLu = 6.0;
    const double mainLu = controls_.channels[channel].modelTargetLu;
    if (mixIndex == 0) return mainLu;
    const OutputMix& monitor = mix(mixIndex);
    const std::string& name = session_.tracks[channel].name;
    const auto own = monitor.targetsLu.find(name);
    if (own != monitor.targetsLu.end()) return own->second;
    return mainLu + (asciiLower(name) == asciiLower(monitor.name) ? moreMeLu : 0.0);
}

void Show::update() {
    Controls next = stageControlsOf(session_);
    next.frozen = controls_.frozen;
    next.soundCheck = controls_.soundCheck;
    controls_ = std::move(next);

    for (std::size_t i = 0; i < manualFadersDb_.size(); ++i) controls_.channels[i].faderDb = manualFadersDb_[i];

    controls_.buses.resize(mixes());
    for (std::size_t m = 0; m < mixes(); ++m) {
        controls_.buses[m].masterDb = mix(m).masterDb;
        for (std::size_t i = 0; i < controls_.channels.size(); ++i)
            controls_.buses[m].offsetsDb.push_back(targetLu(m, i) - targetLu(0, i));
    }
    if (core_) core_->control(controls_);
}

void Show::setTarget(std::size_t mixIndex, std::size_t channel, std::optional<double> lu) {
    Track& track = session_.tracks[channel];
    if (mixIndex == 0)
        track.targetLu = lu;
    else if (lu)
        editMix(mixIndex).targetsLu[track.name] = *lu;
    else
        editMix(mixIndex).targetsLu.erase(track.name);
    update();
}

void Show::setMaster(std::size_t mixIndex, double db) {
    editMix(mixIndex).masterDb = db;
    update();
}

void Show::setState(std::size_t channel, ChannelState state) {
    manualFadersDb_[channel] = faderDb(channel);
    session_.tracks[channel].channel.state = state;
    if (state != ChannelState::muted) session_.tracks[channel].muted = false;
    update();
}

double Show::faderDb(std::size_t channel) noexcept {
    const ChannelState state = session_.tracks[channel].channel.state;
    const bool set = state == ChannelState::manual || state == ChannelState::muted;
    return set ? manualFadersDb_[channel] : readings().channels[channel].faderDb;
}

void Show::setFader(std::size_t channel, double db) {
    ChannelState& state = session_.tracks[channel].channel.state;
    if (state != ChannelState::muted) state = ChannelState::manual;
    manualFadersDb_[channel] = db;
    update();
}

void Show::setPan(std::size_t channel, double pan) {
    session_.tracks[channel].pan = pan;
    update();
}

void Show::setWeight(std::size_t channel, double db) {
    session_.tracks[channel].channel.weightDb = db;
    update();
}

void Show::setRole(std::size_t channel, const Role& role) {
    session_.tracks[channel].role = &role;
    update();
}

void Show::setTemplate(MixTemplate mixTemplate) {
    session_.mixTemplate = std::move(mixTemplate);
    update();
}

void Show::setFrozen(bool frozen) {
    controls_.frozen = frozen;
    update();
}

void Show::setSoundCheck(bool on) {
    controls_.soundCheck = on;
    update();
}

void Show::setRiding(const Riding& riding) {
    const Riding before = std::exchange(session_.riding, riding);
    session_.riding.preset = before.preset;
    session_.riding.lookAhead = before.lookAhead;
    update();
}

} // namespace poise
