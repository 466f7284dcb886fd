// The part of `Show` that works a channel's fader and switches.

#include "engine/live/show.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise {

void Show::setState(std::size_t channel, ChannelState state) {
    Strip& strip = strips_[channel];
    strip.manualFaderDb = faderDb(channel);
    const bool handedBack = state == ChannelState::automatic && std::exchange(strip.corrected, false);
    if (handedBack && session_.riding.preset == Preset::standard) hold(channel);
    session_.tracks[channel].channel.state = state;
    if (state != ChannelState::muted) session_.tracks[channel].muted = false;
    update();
}

double Show::faderDb(std::size_t channel) noexcept {
    const ChannelState state = session_.tracks[channel].channel.state;
    const ChannelReading& reading = readings().channels[channel];
    if (state != ChannelState::manual && state != ChannelState::muted) return reading.faderDb;
    return std::min(strips_[channel].manualFaderDb, reading.ceilingDb.value_or(HUGE_VAL) - reading.preampDb);
}

void Show::setFader(std::size_t channel, double db) {
    ChannelState& state = session_.tracks[channel].channel.state;
    if (state != ChannelState::muted) state = ChannelState::manual;
    Strip& strip = strips_[channel];
    const ChannelReading& reading = readings().channels[channel];
    if (reading.ceilingDb && reading.preampDb + db > *reading.ceilingDb) ++strip.ceilingResets;
    strip.manualFaderDb = db;
    strip.corrected = true;
    update();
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
    session_.tracks[channel].channel.soloist = soloist;
    update();
}

void Show::setChair(std::size_t channel, bool chair) {
    for (Track& track : session_.tracks) track.channel.chair = track.channel.chair && !chair;
    session_.tracks[channel].channel.chair = chair;
    update();
}

void Show::setMostBoost(std::size_t channel, std::optional<double> db) {
    session_.tracks[channel].channel.mostBoostDb = db;
    update();
}

void Show::setMostCut(std::size_t channel, std::optional<double> db) {
    session_.tracks[channel].channel.mostCutDb = db;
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

} // namespace poise
