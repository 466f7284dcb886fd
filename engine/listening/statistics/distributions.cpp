#include "engine/listening/statistics/distributions.h"

#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/beta.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace poise::statistics {
namespace {

/// Boost would otherwise work in `long double`, whose width differs between processors.
using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

} // namespace

Interval intervalAround(double estimate, double standardError, double degreesOfFreedom) {
    const boost::math::students_t_distribution<double, InDoubles> t(degreesOfFreedom);
    const double half = boost::math::quantile(t, 0.975) * standardError;
    return {estimate - half, estimate + half};
}

Interval binomialInterval(std::size_t successes, std::size_t tries) {
    const auto lowEnd = [tries](std::size_t count) {
        const auto others = static_cast<double>(tries - count);
        return count == 0 ? 0.0 : boost::math::ibeta_inv(static_cast<double>(count), others + 1.0, 0.025, InDoubles());
    };
    return {lowEnd(successes), 1.0 - lowEnd(tries - successes)};
}

double normalTail(double z) {
    return 0.5 * std::erfc(z / std::numbers::sqrt2);
}

double studentsTail(double t, double degreesOfFreedom) {
    const boost::math::students_t_distribution<double, InDoubles> students(degreesOfFreedom);
    return boost::math::cdf(boost::math::complement(students, t));
}

double fisherTail(double f, double effectFreedom, double errorFreedom) {
    const double errorShare = errorFreedom / (errorFreedom + effectFreedom * f);
    return boost::math::ibeta(errorFreedom / 2.0, effectFreedom / 2.0, errorShare, InDoubles());
}

double binomialTail(std::size_t successes, std::size_t tries) {
    if (successes == 0) return 1.0;
    return boost::math::ibeta(static_cast<double>(successes), static_cast<double>(tries - successes + 1), 0.5,
                              InDoubles());
}

double chiSquaredTail(double value, double degreesOfFreedom) {
    const boost::math::chi_squared_distribution<double, InDoubles> chiSquared(degreesOfFreedom);
    return boost::math::cdf(boost::math::complement(chiSquared, value));
}

// Boost lacks this one. Of n normal values with density f and tail Q, the lowest is z with density n f(z) Q(z)^(n-1).
// Each of the others then lies beyond z + range with chance Q(z + range) / Q(z), and it is enough that one does.
double normalRangeTail(double range, std::size_t count) {
    if (range <= 0.0) return 1.0;
    const auto n = static_cast<double>(count);

    // The integrand is smooth and dies away on both sides of -range / 2, so a plain sum converges very quickly.
    constexpr double step = 1.0 / 16.0;
    constexpr int stepsEachWay = 160;
    double sum = 0.0;
    for (int i = -stepsEachWay; i <= stepsEachWay; ++i) {
        const double z = i * step - range / 2.0;
        const double above = normalTail(z);
        const double lowestHere = n * std::exp(-z * z / 2.0) * std::pow(above, n - 1.0);
        const double beyond = std::min(normalTail(z + range) / above, 1.0);
        sum += lowestHere * -std::expm1((n - 1.0) * std::log1p(-beyond));
    }
    return std::min(sum * step / std::sqrt(2.0 * std::numbers::pi), 1.0);
}

} // namespace poise::statistics
