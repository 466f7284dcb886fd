#pragma once

#include "engine/io/text/json_document.h"
#include "engine/session/session.h"

/// The keys of a session file that are about moving faders. A static mix of files has none of them.
namespace poise {

// Each leaves the value as it is if the key is missing.
void readNumber(const Field& parent, const char* key, Limits limits, double& value);
void readNumber(const Field& parent, const char* key, Limits limits, std::optional<double>& value);
void readFlag(const Field& parent, const char* key, bool& value);

/// The "name" of a track, in a session or in the list of a take.
std::string readTrackName(const Field& track);

/// Such as [3] or [3, 4], counted from 1.
std::vector<std::size_t> readOneOrPair(const Field& field, std::size_t highest);

/// From one entry of "tracks".
Channel readChannel(const Field& track);
void writeChannel(const Channel& channel, Json& track);

/// From the root. The session's tracks must have been read.
void readLiveSettings(const Field& root, Session& session);
void writeLiveSettings(const Session& session, Json& root);

} // namespace poise
