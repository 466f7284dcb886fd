#pragma once

#include "engine/balance/targets.h"

#include <Eigen/Core>

namespace poise {

/// Where a song's tracks lie, at their present levels, against the range that human mixes cover around the targets.
struct RangeCheck {
    /// For each track, the gain that takes it to the edge of its range, and then its group to the edge of the group's.
    /// It is zero for what lies within both.
    Eigen::VectorXd movesDb;

    /// For each group that lies outside its range, how far above it is, or below if negative.
    std::map<Group, double> groupsOutsideLu;

    /// The gain that would meet the target of a track that is where the song's main parts are.
    double referenceDb = 0.0;
};

/// `fullGainsDb` would take each track to its target; only their differences matter. A target that the user gave has
/// no range around it.
RangeCheck checkUsualRange(const Session& session, std::span<const Target> targets, const SongFeatures& song,
                           std::span<const Activity> activity, const Eigen::VectorXd& fullGainsDb);

/// The gains at which tracks meet their targets by BS.1770. It is zero for those that have none.
Eigen::VectorXd gainsForTargets(std::span<const Target> targets, std::span<const Activity> activity);

/// Whether the tracks came with a balance that someone has set: nearly all lie within the usual range, and their
/// levels differ as their targets do.
bool looksMixed(const Session& session, std::span<const Target> targets, const SongFeatures& song,
                std::span<const Activity> activity);

} // namespace poise
