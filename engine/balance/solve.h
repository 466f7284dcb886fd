#pragma once

#include "engine/balance/fader_search.h"
#include "engine/balance/loudness_predictor.h"
#include "engine/balance/targets.h"
#include "engine/io/job_context.h"

namespace poise {

/// Where one track stands in the balance.
struct TrackBalance {
    Target target;
    std::optional<double> achievedLu{}; ///< Empty for a track that is silent, or that the model cannot hear.
    bool targetMet = true;              ///< False where the solver could not reach it.

    bool silent() const noexcept { return !target.lu && !target.isReturn; }
};

/// The solver, which sets a session's gains from features, with no audio.
///
/// A model that is not linear hears another balance at another level, and the level follows from the master, which
/// follows from the gains. So the caller renders, tells the solver the master, and repeats until no gain moves.
class Solver {
public:
    /// All must outlive it. The session's pans must be set. `planned` is from `planTargets`.
    Solver(Session& session, const SongFeatures& song, std::span<const Activity> activity, std::vector<Target> planned,
           JobContext& job);

    /// `masterDb` is the master for the session's present gains, if that is known. Returns whether any gain moved.
    bool solve(std::optional<double> masterDb);

    /// What the session's present gains achieve. Each target that is out of reach gets a warning.
    std::vector<TrackBalance> assess(double masterDb);

private:
    using Vector = Eigen::VectorXd;

    Vector hear(const Vector& gainsDb, LoudnessPredictor::Care care = LoudnessPredictor::Care::exact);
    void tieTargetsTo(const Vector& linearMixLu);
    void fitTargetsToModel(double mixDb, LoudnessPredictor::Care care);
    Vector startOfSearch() const;
    Vector byAmount(const Vector& fullGainsDb) const;
    void search(double mixDb, LoudnessPredictor::Care care);
    void warnOfMisses(std::vector<TrackBalance>& balance) const;

    Session& session_;
    const SongFeatures& song_;
    std::span<const Activity> activity_;
    JobContext& job_;
    LoudnessPredictor exact_, rough_;
    std::vector<Target> planned_;
    Vector playing_;    ///< 1 for a track that is not silent, else 0.
    Vector targeted_;   ///< 1 for a track that has a target, else 0.
    Vector locked_;     ///< 1 for a track whose fader is locked, else 0.
    Vector powers_;     ///< See `meanPowers`; zero for a silent track.
    Vector linearDb_;   ///< The gains that meet the planned targets by BS.1770.
    Vector targetsLu_;  ///< For this model.
    Vector searchable_; ///< 1 for a track whose gain is to be searched for.
    std::optional<double> targetsFitAtDb_;
    std::optional<FaderSearch> search_;
    Vector lastHeardDb_, lastLevelsLu_;
};

} // namespace poise
