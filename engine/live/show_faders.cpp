// The part of `Show` that works a channel's fader and switches.

#include "engine/live/show.h"
#include "engine/session/channel_edits.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise {

void Show::setState(std::size_t channel, ChannelState state, Links links) {
    for (const std::size_t i : reachOf(channel, links)) setOwnState(i, state);
    update();
}

void Show::setMuted(std::size_t channel, bool muted) {
    for (const std::size_t i : reachOf(channel)) {
        const Track& track = session_.tracks[i];
        if (muted || isMutedOnStage(track)) setOwnState(i, muted ? ChannelState::muted : track.channel.unmutedState);
    }
    update();
}

void Show::setOwnState(std::size_t channel, ChannelState state) {
    Strip& strip = strips_[channel];
    strip.fades = false;
    strip.manualFaderDb = faderDb(channel);
    const bool handedBack = state == ChannelState::automatic && std::exchange(strip.corrected, false);
    if (handedBack && session_.riding.preset == Preset::standard) hold(channel);
    setChannelState(session_.tracks[channel], state);
}

double Show::faderDb(std::size_t channel) noexcept {
    const ChannelState state = session_.tracks[channel].channel.state;
    const ChannelReading& reading = readings().channels[channel];
    if (state != ChannelState::manual && state != ChannelState::muted) return reading.faderDb;
    return std::min(strips_[channel].manualFaderDb, reading.ceilingDb.value_or(HUGE_VAL) - reading.preampDb);
}

void Show::setFader(std::size_t channel, double db, Links links) {
    const double changeDb = db - faderDb(channel);
    for (const std::size_t i : reachOf(channel, links)) setOwnFader(i, i == channel ? db : faderDb(i) + changeDb);
    update();
}

void Show::setOwnFader(std::size_t channel, double db) {
    Channel& own = session_.tracks[channel].channel;
    (own.state == ChannelState::muted ? own.unmutedState : own.state) = ChannelState::manual;
    Strip& strip = strips_[channel];
    const ChannelReading& reading = readings().channels[channel];
    if (reading.ceilingDb && reading.preampDb + db > *reading.ceilingDb) ++strip.ceilingResets;
    strip.manualFaderDb = db;
    strip.corrected = true;
}

void Show::hold(std::size_t channel) {
    Track& track = session_.tracks[channel];
    const double nowDb = faderDb(channel);
    track.gainDb = readings().channels[channel].preampDb + nowDb;
    track.channel.held = track.channel.gainIsSet = true;
}

void Show::holdMix() {
    if (session_.riding.preset != Preset::standard) throw UsageError("the thesis cannot hold a mix; freeze it instead");
    std::vector<std::string> waiting;
    for (std::size_t i = 0; i < strips_.size(); ++i) {
        // Its fader is only being kept low until its player starts, and is no part of anybody's mix.
        if (controls_.checks(i) && controls_.automatic(i) && !controls_.channels[i].heldGainDb &&
            !readings().channels[i].levelLufs)
            waiting.push_back(session_.tracks[i].name);
        else
            hold(i);
    }
    if (!waiting.empty())
        news_.push_back(
            fmt::format("the hold leaves out {}, which the sound check has not heard yet", quotedList(waiting)));
    update();
}

void Show::setSoloist(std::size_t channel, bool soloist) {
    for (const std::size_t i : reachOf(channel)) session_.tracks[i].channel.soloist = soloist;
    update();
}

void Show::setChair(std::size_t channel, bool chair) {
    for (Track& track : session_.tracks) track.channel.chair = track.channel.chair && !chair;
    session_.tracks[channel].channel.chair = chair;
    update();
}

void Show::setMostBoost(std::size_t channel, std::optional<double> db) {
    for (const std::size_t i : reachOf(channel)) session_.tracks[i].channel.mostBoostDb = db;
    update();
}

void Show::setMostCut(std::size_t channel, std::optional<double> db) {
    for (const std::size_t i : reachOf(channel)) session_.tracks[i].channel.mostCutDb = db;
    update();
}

void Show::setPan(std::size_t channel, double pan) {
    session_.tracks[channel].pan = pan;
    update();
}

void Show::setHighPass(std::size_t channel, std::optional<double> hz) {
    Track& track = session_.tracks[channel];
    track.processing.highPassHz = hz.value_or(session_.mixTemplate.highPassHz(*track.role));
    track.highPassIsGiven = true;
    update();
}

void Show::setInverted(std::size_t channel, bool inverted) {
    Track& track = session_.tracks[channel];
    if (!std::exchange(track.alignmentIsGiven, true)) track.processing.alignment = {};
    track.processing.alignment.inverted = inverted;
    update();
}

void Show::setWeight(std::size_t channel, double db) {
    session_.tracks[channel].channel.weightDb = db;
    update();
}

} // namespace poise
