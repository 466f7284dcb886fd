#pragma once

#include "engine/session/session.h"

/// The ways in which a user may name tracks. docs/commands.md gives the rules.
namespace poise {

/// Each name without the words that all of them share at either end, such as the song's title. The names come back
/// unchanged if that would leave one of them with no letters, or two of them alike.
std::vector<std::string> shortNamesOf(std::span<const std::string> names);

/// The same for a session's tracks, followed by those that are left out.
std::vector<std::string> shortNamesOf(const Session& session);

/// The tracks that `name` may mean: the one that has that very name, or else all whose name, short name or file
/// name is the same but for letter case. They may be left out of the mix.
std::vector<const Track*> tracksNamed(const Session& session, std::string_view name);

/// Whether `who` is spelt as a role or a group, so that the tracks' roles may decide what it selects.
bool namesRole(std::string_view who);

/// Some of a session's tracks.
struct Selection {
    std::vector<std::string> names;
    std::optional<Group> group{}; ///< Set if they were chosen as a whole group.
};

/// What a word means if it is spelt as a group or role, and a track has that name in another letter case.
enum class Prefer { group, track };

/// The tracks of the mix that `who` stands for: a track, a group, a role, or a pattern with * and ?. With "group:" or
/// "role:" before it, it is never a track. Throws a `UsageError` if there are none, and warns if it could have meant
/// others.
Selection selectTracks(const Session& session, std::string_view who, Prefer prefer, Warnings& warnings);

} // namespace poise
