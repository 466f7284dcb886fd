#pragma once

#include "engine/roles/speech_names.h"
#include "engine/session/session.h"

/// What a mode means for a session's roles and template.
namespace poise {

enum class RolesAndTemplate {
    keep,     ///< As for a saved session, whose choices are the user's.
    suitMode, ///< Speech mode brings its own, and takes them away again.
};

void setMode(Session& session, MixMode mode, RolesAndTemplate rolesAndTemplate);

/// For talkers, whose tracks are named after people: "Tom" and "Viola" become speech, with all else but music and
/// effects. The next analysis checks these roles by the sound.
void assignSpeechRoles(Session& session);

/// The role that a track's name gives it in a mode. It may be one that leaves the track out.
const Role* roleByName(std::span<const Track> tracks, std::size_t track, MixMode mode);

std::vector<NamedAs> readSpeechNamesOf(std::span<const Track> tracks);

} // namespace poise
