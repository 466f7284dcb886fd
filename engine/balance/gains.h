#pragma once

#include "engine/analysis/features.h"
#include "engine/session/mixer_state.h"

#include <Eigen/Core>

/// A session's gains as a vector, in dB.
namespace poise {

/// A silent track's fader is pulled down, or the master would raise its noise.
inline constexpr double silentGainDb = -96.0;

Eigen::VectorXd gainsOf(const Session& session);

/// Each track's `originalGainDb`.
Eigen::VectorXd originalGainsOf(const Session& session);

/// Rounded by `roundToFaderStep`. Returns whether any gain moved.
bool setGains(Session& session, const Eigen::VectorXd& gainsDb);

/// The gains, with each effect return that follows its sources moved from its original gain by the mean of their moves.
Eigen::VectorXd withReturnsFollowing(const Session& session, Eigen::VectorXd gainsDb);

/// The mixer that faders are set for: the session's at these gains. Muted tracks still count in it.
MixerState mixerAtGains(const Session& session, const Eigen::VectorXd& gainsDb);

/// Each track's K-weighted power at 0 dB, averaged over the whole song.
Eigen::VectorXd meanPowers(const SongFeatures& song);

/// The level that tracks of these powers add up to at these gains.
double mixLevelDb(const Eigen::VectorXd& powers, const Eigen::VectorXd& gainsDb);

/// The same for a mixer, in which muted tracks are silent.
double mixLevelDb(const Eigen::VectorXd& powers, const MixerState& mixer);

/// The gains, all moved alike so that the tracks add up to `mixDb`.
Eigen::VectorXd atMixLevel(const Eigen::VectorXd& powers, const Eigen::VectorXd& gainsDb, double mixDb);

/// For a session from a DAW's project: the gain on all tracks with which they add up to the level that they had there.
/// Nudges and locked faders are set aside, so that they move no other fader. It is zero for any other session.
double gainToProjectLevelDb(const Session& session, const SongFeatures& song);

/// How far each track's gain lies from where its project had it, once the tracks are at that level.
Eigen::VectorXd changesFromProjectDb(const Session& session, const SongFeatures& song);

} // namespace poise
