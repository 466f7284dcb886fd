#include "engine/session/mix_mode.h"

#include "engine/session/folder_roles.h"

#include <utility>

namespace poise {
namespace {

const Role* speechRoleOf(NamedAs name) {
    if (suggestsMusic(name)) return findRole("music");
    return findRole(name == NamedAs::effect ? "fx" : "speech");
}

/// A track that is in the mix stays in it, whatever its name.
void assignMusicRoles(Session& session) {
    const auto names = readNamesAndFolders(session.tracks);
    for (std::size_t i = 0; i < names.size(); ++i) {
        session.tracks[i].role = names[i].role->leftOut ? findRole("other") : names[i].role;
        session.tracks[i].roleIsGuess = session.tracks[i].mayBeMusic = false;
    }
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
    const auto names = readSpeechNamesOf(session.tracks);
    for (std::size_t i = 0; i < names.size(); ++i) {
        session.tracks[i].role = speechRoleOf(names[i]);
        session.tracks[i].roleIsGuess = false;
        session.tracks[i].mayBeMusic = names[i] == NamedAs::nothing || names[i] == NamedAs::likelyMusic;
    }
}

const Role* roleByName(std::span<const Track> tracks, std::size_t track, MixMode mode) {
    return mode == MixMode::speech ? speechRoleOf(readSpeechNamesOf(tracks)[track]) : readNamesOf(tracks)[track].role;
}

std::vector<NamedAs> readSpeechNamesOf(std::span<const Track> tracks) {
    std::vector<std::string> names;
    std::ranges::transform(tracks, std::back_inserter(names), &Track::name);
    return readSpeechNames(names);
}

} // namespace poise
