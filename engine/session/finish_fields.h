#pragma once

#include "engine/io/text/json_document.h"
#include "engine/session/session.h"

/// The fields of a session file that say how its mix is finished. Each is written only if it is in use.
namespace poise {

void readFinishOfTrack(const Field& field, Track& track);
void writeFinishOfTrack(const Track& track, Json& json);

void readFinishSettings(const Field& root, Session& session);
void writeFinishSettings(const Session& session, Json& root);

} // namespace poise
