#include "engine/support/statistics.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace poise::statistics {
namespace {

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
    std::vector<double> sorted(sample.begin(), sample.end());
    std::ranges::sort(sorted);
    double sum = 0.0; // The gap between two neighbours lies within every pair that has a value on each side of it.
    for (std::size_t i = 1; i < sorted.size(); ++i)
        sum += (sorted[i] - sorted[i - 1]) * static_cast<double>(i * (sorted.size() - i));
    return 2.0 * sum / (countOf(sample) * (countOf(sample) - 1.0));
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

} // namespace poise::statistics
