#pragma once

#include "engine/io/text/json_document.h"
#include "engine/session/session.h"

/// The keys of a session file that hold the faders of groups, and scenes.
namespace poise {

/// From the root. The session's tracks must have been read.
void readGroupsAndScenes(const Field& root, Session& session);
void writeGroupsAndScenes(const Session& session, Json& root);

} // namespace poise
