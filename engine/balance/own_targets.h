#pragma once

#include "engine/balance/targets.h"

namespace poise {

/// Puts the user's own targets, for groups and for tracks, in place of the planned ones. Where a locked fader leaves
/// its group too loud or too quiet, the group's other tracks make up for it, by at most 3 LU.
std::vector<Target> withOwnChoices(std::vector<Target> planned, const Session& session,
                                   std::span<const Activity> activity);

/// Planned targets for tracks that have not been heard, as if all played all the time and no two heard one source.
std::vector<double> planTargetsUnheard(std::span<const Track> tracks, const MixTemplate& mixTemplate,
                                       const std::map<Group, double>& groupTargetsLu, MixMode mode);

} // namespace poise
