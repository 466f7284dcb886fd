#pragma once

#include "engine/session/session.h"

namespace poise {

/// Such as "Poise cannot hear a plug-in (ReaEQ) or stretching".
std::string cannotHear(std::span<const std::string> unheard);

/// Says what Poise cannot hear of each track of the session's project, and which tracks it leaves alone. Tracks of
/// which the same is true share a warning.
Warnings warningsAboutProject(const Session& session);

} // namespace poise
