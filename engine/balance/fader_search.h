#pragma once

#include <Eigen/Core>

#include <functional>

namespace poise {

/// An iterative search that finds the gains at which tracks meet their targets under a model that is not linear in
/// gain.
///
/// Hearing the song once is the only costly step, so no gradient is taken by differences. The Jacobian has a known
/// form: a track's loudness rises with its own gain, and further as it gains on those that mask it. That leaves one
/// unknown slope for each track, and every hearing measures all of them at once. NLopt takes each step, within bounds.
class FaderSearch {
public:
    using Vector = Eigen::VectorXd;

    struct Problem {
        Vector startDb;
        Vector rangeDb;          ///< How far each gain may move from its start. Zero for a track that takes no part.
        Vector powers;           ///< Each track's part in the mix's power, at 0 dB.
        Eigen::MatrixXd maskers; ///< See `Masking::shares`. Empty if tracks do not mask each other.
    };

    /// Each track's loudness in LU at the gains given, with the mix brought to its listening level.
    using Hear = std::function<Vector(const Vector& gainsDb)>;

    explicit FaderSearch(Problem problem);

    /// Searches on from where it stands, by rough hearing. `levelsLu` is what exact hearing gives there, and sets how
    /// far off rough hearing is taken to be. Only the differences between targets matter.
    void settle(const Vector& targetsLu, const Vector& levelsLu, const Hear& hearRoughly);

    const Vector& gainsDb() const noexcept { return gainsDb_; }
    const Vector& levelsLu() const noexcept { return levelsLu_; }
    bool atBound(Eigen::Index track) const noexcept;

private:
    Vector weightsFor(const Vector& errorsLu) const;
    Vector stepFor(const Vector& errorsLu, const Vector& weights, double mostDb) const;
    void learnSlopes(const Vector& gainsDb, const Vector& levelsLu);
    Vector withinBounds(const Vector& gainsDb) const;

    Problem problem_;
    Vector gainsDb_, levelsLu_;
    Vector ownSlopes_, maskingSlopes_; ///< LU per dB.
};

/// The median of those `values` that `counts` is positive for, or zero if there are none.
double medianWhere(const Eigen::VectorXd& values, const Eigen::VectorXd& counts);

} // namespace poise
