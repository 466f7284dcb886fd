#include "engine/session/mix_mode.h"

#include "engine/session/folder_roles.h"

#include <utility>

namespace poise {
namespace {

const Role* speechRoleOf(const NameReading& name) {
    const Group group = name.role->group;
    if (group == Group::other && name.recognised && !name.role->leftOut) return findRole("music");
    const bool isEffect =
        group == Group::fx || group == Group::percussion || (name.role->leftOut && !name.role->mayBeTalker());
    return findRole(isEffect ? "fx" : "speech");
}

/// A track that is in the mix stays in it, whatever its name.
void assignMusicRoles(Session& session) {
    const auto names = readNamesAndFolders(session.tracks);
    for (std::size_t i = 0; i < names.size(); ++i)
        session.tracks[i].role = names[i].role->leftOut ? findRole("other") : names[i].role;
}

} // namespace

void setMode(Session& session, MixMode mode, RolesAndTemplate rolesAndTemplate) {
    const MixMode before = std::exchange(session.mode, mode);
    if (rolesAndTemplate == RolesAndTemplate::keep) return;
    if (mode == MixMode::speech) {
        session.mixTemplate = loadTemplate("speech");
        assignSpeechRoles(session);
    } else if (before == MixMode::speech) {
        if (session.mixTemplate.name == "speech") session.mixTemplate = loadTemplate("band");
        assignMusicRoles(session);
    }
}

void assignSpeechRoles(Session& session) {
    const auto names = readNamesOf(session.tracks);
    for (std::size_t i = 0; i < names.size(); ++i) {
        session.tracks[i].role = speechRoleOf(names[i]);
        session.tracks[i].roleIsGuess = false;
    }
}

const Role* roleByName(std::span<const Track> tracks, std::size_t track, MixMode mode) {
    const NameReading name = readNamesOf(tracks)[track];
    return mode == MixMode::speech ? speechRoleOf(name) : name.role;
}

} // namespace poise
