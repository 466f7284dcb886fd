#include "engine/balance/fader_search.h"

#include "engine/balance/gains.h"
#include "models/dsp/decibels.h"

#include <nlopt.h>

#include <memory>

namespace poise {
namespace {

using Vector = FaderSearch::Vector;
using Matrix = Eigen::MatrixXd;

Vector powersOf(const Vector& decibels) {
    return decibels.unaryExpr([](double db) { return dbToPower(db); });
}

/// Takes the weighted mean out of a vector, and zeroes what has no weight.
Matrix centring(const Vector& weights) {
    return Matrix(weights.asDiagonal()) - weights * weights.transpose() / std::max(weights.sum(), 1.0);
}

/// The x within bounds that minimises |a x + b|² + damping |x|².
Vector boundedLeastSquares(const Matrix& a, const Vector& b, const Vector& lower, const Vector& upper) {
    constexpr double damping = 1e-3; // Moving all faders together changes nothing, so something must hold them.
    struct Quadratic {
        Matrix curvature;
        Vector slope;
    } quadratic{a.transpose() * a + damping * Matrix::Identity(a.cols(), a.cols()), a.transpose() * b};
    const auto objective = [](unsigned size, const double* at, double* gradient, void* data) {
        const auto& form = *static_cast<const Quadratic*>(data);
        const auto x = Vector::Map(at, size);
        const Vector curved = form.curvature * x;
        if (gradient) Vector::Map(gradient, size) = curved + form.slope;
        return x.dot(curved / 2.0 + form.slope);
    };

    const std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> optimiser(
        nlopt_create(NLOPT_LD_LBFGS, static_cast<unsigned>(a.cols())), nlopt_destroy);
    if (!optimiser) throw std::bad_alloc();
    nlopt_set_min_objective(optimiser.get(), objective, &quadratic);
    nlopt_set_lower_bounds(optimiser.get(), lower.data());
    nlopt_set_upper_bounds(optimiser.get(), upper.data());
    nlopt_set_vector_storage(optimiser.get(), 20);
    nlopt_set_xtol_abs1(optimiser.get(), 1e-5);
    nlopt_set_maxeval(optimiser.get(), 2000);
    Vector x = Vector::Zero(a.cols());
    double value = 0.0;
    // Its failures, such as running into rounding error, leave its best point in x, and the caller tries that by ear.
    if (nlopt_optimize(optimiser.get(), x.data(), &value) == NLOPT_OUT_OF_MEMORY) throw std::bad_alloc();
    return x;
}

} // namespace

double medianWhere(const Vector& values, const Vector& counts) {
    std::vector<double> kept;
    for (Eigen::Index i = 0; i < values.size(); ++i)
        if (counts[i] > 0.0) kept.push_back(values[i]);
    if (kept.empty()) return 0.0;
    std::ranges::sort(kept);
    return (kept[kept.size() / 2] + kept[(kept.size() - 1) / 2]) / 2.0;
}

FaderSearch::FaderSearch(Problem problem)
    : problem_(std::move(problem)), gainsDb_(problem_.startDb), ownSlopes_(Vector::Ones(gainsDb_.size())),
      maskingSlopes_(Vector::Constant(gainsDb_.size(), problem_.maskers.size() > 0 ? 1.0 : 0.0)) {
    if (problem_.maskers.size() == 0) problem_.maskers.setZero(gainsDb_.size(), gainsDb_.size());
}

bool FaderSearch::atBound(Eigen::Index track) const noexcept {
    return std::abs(gainsDb_[track] - problem_.startDb[track]) >= problem_.rangeDb[track] - 0.5;
}

/// The bounds are about the median move. Otherwise one track could go twice as far, by all the others making way.
Vector FaderSearch::withinBounds(const Vector& gainsDb) const {
    const Vector moves = gainsDb - problem_.startDb;
    const Vector centred = moves.array() - medianWhere(moves, problem_.rangeDb);
    return problem_.startDb + centred.cwiseMax(-problem_.rangeDb).cwiseMin(problem_.rangeDb);
}

/// A track that is held at a bound counts for nothing, or its miss would be shared out among the others.
Vector FaderSearch::weightsFor(const Vector& errorsLu) const {
    const double common = medianWhere(errorsLu, problem_.rangeDb);
    Vector weights(errorsLu.size());
    for (Eigen::Index i = 0; i < weights.size(); ++i) {
        const bool pushesOutward = (gainsDb_[i] - problem_.startDb[i]) * (errorsLu[i] - common) <= 0.0;
        weights[i] = atBound(i) && pushesOutward ? 0.0 : 1.0;
    }
    return weights;
}

Vector FaderSearch::stepFor(const Vector& errorsLu, const Vector& weights, double mostDb) const {
    Matrix jacobian =
        Matrix((ownSlopes_ + maskingSlopes_).asDiagonal()) - maskingSlopes_.asDiagonal() * problem_.maskers;
    // Raising a track lowers the master, by as much as the track is of the mix.
    const Vector parts = problem_.powers.cwiseProduct(powersOf(gainsDb_));
    jacobian -= (jacobian.rowwise().sum() * parts.transpose() / parts.sum()).eval();

    const Vector back = problem_.startDb - gainsDb_;
    const Vector lower = (back - problem_.rangeDb).cwiseMax(-mostDb).cwiseMin(0.0).cwiseProduct(weights);
    const Vector upper = (back + problem_.rangeDb).cwiseMin(mostDb).cwiseMax(0.0).cwiseProduct(weights);
    return boundedLeastSquares(centring(weights) * jacobian, centring(weights) * errorsLu, lower, upper);
}

void FaderSearch::learnSlopes(const Vector& gainsDb, const Vector& levelsLu) {
    const Vector moved =
        (gainsDb - gainsDb_).array() - (mixLevelDb(problem_.powers, gainsDb) - mixLevelDb(problem_.powers, gainsDb_));
    const Vector gainedOnMaskers = moved - problem_.maskers * moved;
    const Vector rose = levelsLu - levelsLu_;
    const bool masked = !problem_.maskers.isZero();
    constexpr double leastToTellDb = 0.05;
    for (Eigen::Index i = 0; i < moved.size(); ++i) {
        if (!masked && std::abs(moved[i]) > leastToTellDb) ownSlopes_[i] = std::clamp(rose[i] / moved[i], 0.4, 6.0);
        // A small move is swamped by the effect of the others' large ones.
        if (masked &&
            std::abs(gainedOnMaskers[i]) > std::max(leastToTellDb, 0.1 * gainedOnMaskers.lpNorm<Eigen::Infinity>()))
            maskingSlopes_[i] = std::clamp((rose[i] - moved[i]) / gainedOnMaskers[i], maskingSlopes_[i] / 3.0, 30.0);
    }
}

void FaderSearch::settle(const Vector& targetsLu, const Vector& levelsLu, const Hear& hearRoughly) {
    constexpr int mostHearings = 30;
    // Stricter once it has begun, so that a small change of listening level does not start it again.
    double toleranceLu = 0.1;
    double mostStepDb = 8.0;
    levelsLu_ = levelsLu;
    Vector correctionLu;
    for (int hearing = 0; hearing < mostHearings; ++hearing) {
        const Vector weights = weightsFor(levelsLu_ - targetsLu);
        const Vector errors = centring(weights) * (levelsLu_ - targetsLu);
        if (errors.lpNorm<Eigen::Infinity>() < toleranceLu) return;
        toleranceLu = 0.04;
        if (hearing == 0) correctionLu = levelsLu - hearRoughly(gainsDb_);

        const Vector step = stepFor(errors, weights, mostStepDb);
        if (step.lpNorm<Eigen::Infinity>() < 0.005) return;
        const Vector tried = withinBounds(gainsDb_ + step);
        const Vector levels = hearRoughly(tried) + correctionLu;
        learnSlopes(tried, levels);
        // A track that is wholly masked does not respond at first, so a step that is barely worse still counts.
        if ((centring(weights) * (levels - targetsLu)).norm() > 1.05 * errors.norm()) {
            mostStepDb = step.lpNorm<Eigen::Infinity>() / 2.0;
        } else {
            gainsDb_ = tried;
            levelsLu_ = levels;
            mostStepDb = std::min(1.5 * mostStepDb, 8.0);
        }
    }
}

} // namespace poise
