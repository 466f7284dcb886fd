#pragma once

#include "engine/io/text/json_document.h"
#include "engine/session/project_link.h"
#include "engine/session/track_audio.h"

/// The keys of a session that come from a DAW's project. Each function is given the object that holds those keys.
namespace poise {

Envelope readEnvelope(const Field& holder);
void writeEnvelope(const Envelope& envelope, Json& holder);

ClipEdit readClipEdit(const Field& clip);
void writeClipEdit(const ClipEdit& edit, Json& clip);

std::optional<ProjectTrack> readProjectTrack(const Field& track);
void writeProjectTrack(const ProjectTrack& inProject, Json& track);

/// Each object has `name`, `reason` and `unheard`. The JSON of a mix has the same list.
std::vector<TrackLeftAlone> readTracksLeftAlone(const Field& list);
Json jsonOfTracksLeftAlone(std::span<const TrackLeftAlone> tracks);

} // namespace poise
