#include "engine/session/channel_edits.h"

#include "engine/support/errors.h"

#include <utility>

namespace poise {
namespace {

/// Calls `edit` with each map of the session whose keys are the names of tracks.
template <class Edit>
void editMapsByTrack(Session& session, Edit edit) {
    for (OutputMix& monitor : session.monitors) edit(monitor.targetsLu);
    for (Scene& scene : session.scenes) edit(scene.channels);
}

} // namespace

bool isMutedOnStage(const Track& track) noexcept {
    return track.muted || track.channel.state == ChannelState::muted;
}

void setChannelState(Track& track, ChannelState state) noexcept {
    Channel& channel = track.channel;
    if (state != ChannelState::muted) {
        channel.unmutedState = state;
        track.muted = false;
    } else if (channel.state != ChannelState::muted) {
        channel.unmutedState = channel.state;
    }
    channel.state = state;
    channel.mutedByGroup = false;
}

void setGroupMuted(Session& session, Group group, bool muted) {
    session.groupFaders[group].muted = muted;
    for (Track& track : session.tracks) {
        if (track.role->group != group || (muted ? isMutedOnStage(track) : !track.channel.mutedByGroup)) continue;
        setChannelState(track, muted ? ChannelState::muted : track.channel.unmutedState);
        track.channel.mutedByGroup = muted;
    }
}

void linkTracks(Session& session, Track& track, Track& other) {
    if (&track == &other) throw UsageError('"' + track.name + "\" cannot be linked to itself");
    if (track.channel.link != 0 && track.channel.link == other.channel.link) return;
    unlinkTrack(session, track);
    const auto linkOf = [](const Track& each) { return each.channel.link; };
    for (std::size_t link = 1; other.channel.link == 0; ++link)
        if (std::ranges::count(session.tracks, link, linkOf) + std::ranges::count(session.leftOut, link, linkOf) == 0)
            other.channel.link = link;
    track.channel.link = other.channel.link;
}

void unlinkTrack(Session& session, Track& track) {
    const std::size_t link = std::exchange(track.channel.link, 0);
    const auto hasLink = [link](const Track& each) { return each.channel.link == link; };
    if (link != 0 && std::ranges::count_if(session.tracks, hasLink) == 1)
        std::ranges::find_if(session.tracks, hasLink)->channel.link = 0;
}

std::vector<std::size_t> linkedTracks(const Session& session, std::size_t track) {
    const std::size_t link = session.tracks[track].channel.link;
    if (link == 0) return {track};
    std::vector<std::size_t> all;
    for (std::size_t i = 0; i < session.tracks.size(); ++i)
        if (session.tracks[i].channel.link == link) all.push_back(i);
    return all;
}

void renameTrack(Session& session, std::size_t track, const std::string& name) {
    const std::string before = std::exchange(session.tracks[track].name, name);
    editMapsByTrack(session, [&](auto& byTrack) {
        if (auto entry = byTrack.extract(before)) byTrack[name] = entry.mapped();
    });
}

void forgetMissingTracks(Session& session) {
    editMapsByTrack(session, [&session](auto& byTrack) {
        std::erase_if(byTrack, [&session](const auto& entry) {
            return std::ranges::count(session.tracks, entry.first, &Track::name) == 0 &&
                   std::ranges::count(session.leftOut, entry.first, &Track::name) == 0;
        });
    });
}

} // namespace poise
