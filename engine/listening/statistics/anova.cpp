#include "engine/listening/statistics/anova.h"

#include "engine/listening/statistics/distributions.h"

#include <Eigen/Core>

#include <algorithm>
#include <cmath>

namespace poise::statistics {
namespace {

/// Each column holds one listener's own effect, which lies in a space of `freedom` dimensions. The test asks whether
/// their mean is zero.
std::optional<AnovaEffect> testOfEffect(const Eigen::MatrixXd& ownEffects, Eigen::Index freedom) {
    if (freedom == 0) return std::nullopt;
    const auto listeners = static_cast<double>(ownEffects.cols());
    const Eigen::VectorXd common = ownEffects.rowwise().mean();
    const Eigen::MatrixXd errors = ownEffects.colwise() - common;
    const double effectSquares = listeners * common.squaredNorm();
    const double errorSquares = errors.squaredNorm();

    AnovaEffect effect{.effectFreedom = static_cast<double>(freedom)};
    effect.errorFreedom = effect.effectFreedom * (listeners - 1.0);
    if (constexpr double rounding = 1e-16; errorSquares < rounding) {
        if (effectSquares < rounding) return effect;
        effect.f = HUGE_VAL;
        effect.p = effect.uncorrectedP = 0.0;
        effect.partialEtaSquared = 1.0;
        return effect;
    }
    // Epsilon needs the sum of the squared covariances. Both products have that sum, so the smaller one serves.
    const Eigen::MatrixXd wide = errors.rows() <= errors.cols() ? errors : Eigen::MatrixXd(errors.transpose());
    const double covarianceSquares = (wide * wide.transpose()).squaredNorm();
    effect.epsilon = std::min(errorSquares * errorSquares / (effect.effectFreedom * covarianceSquares), 1.0);
    effect.f = (listeners - 1.0) * effectSquares / errorSquares;
    effect.uncorrectedP = fisherTail(effect.f, effect.effectFreedom, effect.errorFreedom);
    effect.p = fisherTail(effect.f, effect.epsilon * effect.effectFreedom, effect.epsilon * effect.errorFreedom);
    effect.partialEtaSquared = effectSquares / (effectSquares + errorSquares);
    return effect;
}

} // namespace

Anova repeatedMeasuresAnova(Sample scores, std::size_t items, std::size_t conditions) {
    const auto rows = static_cast<Eigen::Index>(conditions);
    const auto columns = static_cast<Eigen::Index>(items);
    const Eigen::Index listeners = std::ssize(scores) / (rows * columns);
    Eigen::MatrixXd ofCondition(rows, listeners);
    Eigen::MatrixXd ofItem(columns, listeners);
    Eigen::MatrixXd ofBoth = Eigen::MatrixXd::Map(scores.data(), rows * columns, listeners);
    for (Eigen::Index i = 0; i < listeners; ++i) {
        Eigen::Map<Eigen::MatrixXd> rest(ofBoth.col(i).data(), rows, columns);
        rest.array() -= rest.mean();
        ofCondition.col(i) = rest.rowwise().mean();
        ofItem.col(i) = rest.colwise().mean().transpose();
        rest.colwise() -= ofCondition.col(i);
        rest.rowwise() -= ofItem.col(i).transpose();
    }
    return {static_cast<std::size_t>(listeners), testOfEffect(ofCondition, rows - 1), testOfEffect(ofItem, columns - 1),
            testOfEffect(ofBoth, (rows - 1) * (columns - 1))};
}

} // namespace poise::statistics
