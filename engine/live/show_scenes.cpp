// The part of `Show` that works groups, links and scenes.

#include "engine/live/show.h"
#include "engine/session/channel_edits.h"
#include "engine/session/scenes.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise {

void Show::setGroupFader(Group group, double db) {
    session_.groupFaders[group].db = db;
    endFades(group);
    update();
}

void Show::setGroupMuted(Group group, bool muted) {
    noteFaders();
    poise::setGroupMuted(session_, group, muted);
    endFades(group);
    update();
}

void Show::endFades(Group group) {
    for (std::size_t i = 0; i < strips_.size(); ++i)
        if (session_.tracks[i].role->group == group) strips_[i].fades = false;
}

/// A channel that is muted keeps its fader where it is.
void Show::noteFaders() {
    for (std::size_t i = 0; i < strips_.size(); ++i) strips_[i].manualFaderDb = faderDb(i);
}

void Show::setLink(std::size_t channel, std::optional<std::size_t> other) {
    if (other)
        linkTracks(session_, session_.tracks[channel], session_.tracks[*other]);
    else
        unlinkTrack(session_, session_.tracks[channel]);
    update();
}

std::vector<std::size_t> Show::reachOf(std::size_t channel, Links links) const {
    return links == Links::follow ? linkedTracks(session_, channel) : std::vector{channel};
}

void Show::storeScene(const std::string& name) {
    poise::storeScene(session_, name);
    ++revision_;
    std::vector<std::string> manual;
    for (const Track& track : session_.tracks)
        if (track.channel.state == ChannelState::manual) manual.push_back(track.name);
    if (!manual.empty())
        news_.push_back(fmt::format("a scene moves no manual fader, so \"{}\" does not hold the level of {}; to store "
                                    "it, make the channel automatic and store the scene again",
                                    session_.scene, quotedList(manual)));
}

void Show::recallScene(const std::string& name) {
    noteFaders();
    poise::recallScene(session_, name);
    for (Strip& strip : strips_) strip.fades = true;
    replan();
}

void Show::deleteScene(const std::string& name) {
    poise::deleteScene(session_, name);
    ++revision_;
}

} // namespace poise
