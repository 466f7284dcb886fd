#pragma once

#include "engine/io/text/json_document.h"
#include "engine/session/session.h"

/// The keys of a session file that are about moving faders. A static mix of files has none of them.
namespace poise {

/// Such as [3] or [3, 4], counted from 1.
std::vector<std::size_t> readOneOrPair(const Field& field, std::size_t highest);

/// From one entry of "tracks".
Channel readChannel(const Field& track);
void writeChannel(const Channel& channel, Json& track);

/// From the root. The session's tracks must have been read.
void readLiveSettings(const Field& root, Session& session);
void writeLiveSettings(const Session& session, Json& root);

} // namespace poise
