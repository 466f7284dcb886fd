#pragma once

#include <optional>
#include <span>
#include <vector>

/// Samples must not be empty.
namespace poise::statistics {

using Sample = std::span<const double>;

/// Of 95% confidence.
struct Interval {
    double low = 0.0, high = 0.0;
};

double mean(Sample sample);
double median(Sample sample);

/// With n - 1 degrees of freedom, and 0 for one value.
double deviation(Sample sample);

/// Interpolated between neighbours, as in NumPy and R.
double quantile(Sample sample, double fraction);

/// Gini's: the mean distance between two of the values, of which there must be two or more.
double meanDifference(Sample sample);

/// From 1 for the lowest. Ties share the mean of their ranks.
std::vector<double> ranks(Sample sample);

// Empty if either is constant.
std::optional<double> pearson(Sample a, Sample b);
std::optional<double> spearman(Sample a, Sample b);

} // namespace poise::statistics
