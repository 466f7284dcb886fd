#pragma once

#include "engine/session/session.h"

/// A group's fader. A session keeps only the nudges of its tracks, so the fader's place is worked out from those.
namespace poise {

std::vector<std::string> tracksOfGroup(const Session& session, Group group);

/// The median of its tracks' nudges. What an effect return has from sources in other groups does not count.
double groupNudgeDb(const Session& session, Group group);

/// Takes away the nudges of these tracks. An effect return keeps what it has from its sources.
void clearNudges(Session& session, std::span<const std::string> names);

} // namespace poise
