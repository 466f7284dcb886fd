#include "engine/support/statistics.h"

#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/students_t.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace poise::statistics {
namespace {

/// Boost would otherwise work in `long double`, whose width differs between processors.
using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

double countOf(Sample sample) {
    return static_cast<double>(sample.size());
}

double sumOfProducts(Sample a, Sample b) {
    const double meanA = mean(a);
    const double meanB = mean(b);
    double sum = 0.0;
    for (std::size_t i = 0; i < a.size(); ++i) sum += (a[i] - meanA) * (b[i] - meanB);
    return sum;
}

bool isConstant(Sample sample) {
    return std::ranges::min(sample) == std::ranges::max(sample);
}

/// The chance that a standard normal value exceeds `z`.
double normalTail(double z) {
    return 0.5 * std::erfc(z / std::numbers::sqrt2);
}

} // namespace

double mean(Sample sample) {
    return std::accumulate(sample.begin(), sample.end(), 0.0) / countOf(sample);
}

double median(Sample sample) {
    return quantile(sample, 0.5);
}

double deviation(Sample sample) {
    return sample.size() < 2 ? 0.0 : std::sqrt(sumOfProducts(sample, sample) / (countOf(sample) - 1.0));
}

double quantile(Sample sample, double fraction) {
    std::vector<double> values(sample.begin(), sample.end());
    const double place = fraction * (countOf(sample) - 1.0);
    const auto below = values.begin() + static_cast<std::ptrdiff_t>(place);
    std::ranges::nth_element(values, below);
    if (below + 1 == values.end()) return *below;
    return std::lerp(*below, *std::min_element(below + 1, values.end()), place - std::floor(place));
}

double meanDifference(Sample sample) {
    double sum = 0.0;
    for (const double a : sample)
        for (const double b : sample) sum += std::abs(a - b);
    return sum / (countOf(sample) * (countOf(sample) - 1.0));
}

std::vector<double> ranks(Sample sample) {
    std::vector<double> sorted(sample.begin(), sample.end());
    std::ranges::sort(sorted);
    std::vector<double> result(sample.size());
    std::ranges::transform(sample, result.begin(), [&sorted](double value) {
        const auto ties = std::equal_range(sorted.begin(), sorted.end(), value);
        return 0.5 * static_cast<double>((ties.first - sorted.begin()) + (ties.second - sorted.begin()) + 1);
    });
    return result;
}

std::optional<double> pearson(Sample a, Sample b) {
    if (isConstant(a) || isConstant(b)) return std::nullopt;
    return sumOfProducts(a, b) / std::sqrt(sumOfProducts(a, a) * sumOfProducts(b, b));
}

std::optional<double> spearman(Sample a, Sample b) {
    return pearson(ranks(a), ranks(b));
}

Interval intervalAround(double estimate, double standardError, double degreesOfFreedom) {
    const boost::math::students_t_distribution<double, InDoubles> t(degreesOfFreedom);
    const double half = boost::math::quantile(t, 0.975) * standardError;
    return {estimate - half, estimate + half};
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
