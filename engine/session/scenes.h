#pragma once

#include "engine/session/session.h"

/// The storing and recalling of a session's scenes.
namespace poise {

/// In their order. A band with a speaker also has "song" and "talk", which work only mutes until
/// the user stores others under those names.
std::vector<std::string> sceneNamesOf(const Session& session);

/// The name as a scene would have it. Throws a `UsageError` if it is empty, too long, or not one line of text.
std::string checkedSceneName(const std::string& name);

// These take a name in any letter case, and throw a `UsageError` if they cannot do what is asked.

/// Stores the session's settings as they stand, in place of any scene of that name.
void storeScene(Session& session, const std::string& name);
void recallScene(Session& session, const std::string& name);
void deleteScene(Session& session, const std::string& name);

} // namespace poise
