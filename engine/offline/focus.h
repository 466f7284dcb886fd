#pragma once

#include "engine/offline/audition.h"
#include "engine/session/session.h"

#include <Eigen/Core>

namespace poise {

/// Gives the session's focus track back the loudness that masking takes from it (after Ward et al. 2012): in the new
/// mix, among the others, it is as loud as it was in the old one by itself.
///
/// The least change that does so lies along the gradient of its partial loudness. It raises the track, and lowers each
/// other track by that track's share in masking it.
class Focus {
public:
    /// Starts from the session's present gains and their master. All must outlive it.
    Focus(Session& session, const SongFeatures& song, std::span<const Activity> activity, double masterDb,
          Workers& workers, const ProgressListener& listener);

    /// As `Solver::solve`.
    bool solve(double masterDb);

    /// Says how far the track is from its unmasked loudness, if the limit on its gain leaves it short.
    void warnIfShort(std::vector<std::string>& warnings) const;

private:
    Session& session_;
    std::size_t track_;
    Audition masked_;
    Eigen::VectorXd powers_, startDb_, direction_;
    double wantedLu_ = 0.0;
    double liftDb_ = 0.0;
    double errorLu_ = 0.0;
};

} // namespace poise
