#pragma once

#include "engine/balance/replay.h"
#include "engine/session/session.h"

#include <Eigen/Core>

/// A session's gains as a vector, in dB.
namespace poise {

Eigen::VectorXd gainsOf(const Session& session);

/// Rounded by `roundToFaderStep`. Returns whether any gain moved.
bool setGains(Session& session, const Eigen::VectorXd& gainsDb);

/// These gains, with the session's pans.
std::vector<Placement> placed(const Session& session, const Eigen::VectorXd& gainsDb);

/// Each track's K-weighted power at 0 dB, averaged over the whole song.
Eigen::VectorXd meanPowers(const SongFeatures& song);

/// The level that tracks of these powers add up to at these gains.
double mixLevelDb(const Eigen::VectorXd& powers, const Eigen::VectorXd& gainsDb);

/// The gains, all moved alike so that the tracks add up to `mixDb`.
Eigen::VectorXd atMixLevel(const Eigen::VectorXd& powers, const Eigen::VectorXd& gainsDb, double mixDb);

} // namespace poise
