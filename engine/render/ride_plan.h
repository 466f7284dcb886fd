#pragma once

#include "engine/balance/solve.h"
#include "engine/live/core_types.h"
#include "engine/render/render.h"

namespace poise {

/// A real-time core, as it would stand after the best possible sound check.
struct RidePlan {
    CoreSetup setup;
    Controls controls;

    MasterLimit masterSetBy = MasterLimit::truePeak; ///< A rehearsal finds it.
};

/// From a session with its static gains, and the balance that they achieve. Nothing in it is muted yet.
RidePlan planRide(const Session& session, const SongFeatures& song, std::span<const Activity> activity,
                  std::span<const TrackBalance> balance, Warnings& warnings);

/// Silences the channels that the session mutes. In a band that moves no other fader; a talker gives up their share.
void applyMutes(const Session& session, RidePlan& plan);

} // namespace poise
