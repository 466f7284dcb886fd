#pragma once

#include "engine/session/session.h"

/// The rules for a stage's mutes, links and names, which hold before a show as well as in it.
namespace poise {

/// A mute from a mix of files counts too.
bool isMutedOnStage(const Track& track) noexcept;

/// A channel that is muted remembers the state to which it will go back.
void setChannelState(Track& track, ChannelState state) noexcept;

/// Muting a group mutes its channels, each of which may then be opened by itself. Unmuting it opens only those that
/// it muted.
void setGroupMuted(Session& session, Group group, bool muted);

/// Links a track to another, and so to all that the other is linked to.
void linkTracks(Session& session, Track& track, Track& other);
void unlinkTrack(Session& session, Track& track);

/// The numbers of the tracks that are linked to this one, and its own.
std::vector<std::size_t> linkedTracks(const Session& session, std::size_t track);

/// The monitors and the scenes follow.
void renameTrack(Session& session, std::size_t track, const std::string& name);

/// Takes the tracks that the session no longer has out of its monitors and scenes.
void forgetMissingTracks(Session& session);

} // namespace poise
