#pragma once

#include "app/remote/desk_settings.h"
#include "engine/live/show.h"

namespace poise {

/// Makes one stereo track of each two mono tracks whose faders the desk has linked, and says so.
void joinLinkedPairs(Session& session, DeskSettings& settings, const Notify& notify);

} // namespace poise
