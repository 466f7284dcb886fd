#pragma once

#include "engine/session/session.h"

#include <functional>

namespace poise {

/// The most that the nudges of one track may add up to.
inline constexpr Limits nudgeLimitsDb{-60.0, 60.0};

/// Moves the faders of these tracks by `db`, on top of earlier nudges, and keeps that move through any later solving.
/// An effect return moves with the tracks that it follows, and no other fader moves. Throws a `UsageError`, and
/// changes nothing, if a track would pass `nudgeLimitsDb`.
void nudge(Session& session, std::span<const std::string> names, double db);

/// Takes the session's nudges and mutes away, calls `solve`, and puts them back on the new gains. So neither of them
/// can move another fader, even under a model that hears the level of the whole mix.
void withoutNudgesOrMutes(Session& session, const std::function<void()>& solve);

} // namespace poise
