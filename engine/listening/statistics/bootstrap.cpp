#include "engine/listening/statistics/bootstrap.h"

#include "engine/listening/statistics/distributions.h"
#include "engine/support/random.h"

#include <Eigen/Core>

#include <algorithm>
#include <cmath>
#include <map>

namespace poise::statistics {
namespace {

/// Each column of `values` is a sample. They share their resamples, which makes all the means one matrix product.
Eigen::MatrixXd resampledMeans(const Eigen::MatrixXd& values) {
    constexpr Eigen::Index atOnce = 50;
    static_assert(bootstrapResamples % atOnce == 0);
    const auto count = static_cast<std::uint64_t>(values.rows());
    Random random(count);
    Eigen::MatrixXd timesDrawn(values.rows(), atOnce);
    Eigen::MatrixXd sums(bootstrapResamples, values.cols());
    for (Eigen::Index first = 0; first < sums.rows(); first += atOnce) {
        timesDrawn.setZero();
        for (Eigen::Index resample = 0; resample < atOnce; ++resample)
            for (std::uint64_t draw = 0; draw < count; ++draw) // As `Random::below`, without its division.
                ++timesDrawn(static_cast<Eigen::Index>((random.next() >> 32U) * count >> 32U), resample);
        sums.middleRows(first, atOnce).noalias() = timesDrawn.transpose() * values;
    }
    return sums / static_cast<double>(count);
}

double expandedTail(std::size_t count) {
    const auto n = static_cast<double>(count);
    return normalTail(intervalAround(0.0, std::sqrt(n / (n - 1.0)), n - 1.0).high);
}

} // namespace

std::vector<std::optional<Interval>> bootstrapIntervals(std::span<const std::vector<double>> samples) {
    std::map<std::size_t, std::vector<std::size_t>> bySize;
    for (std::size_t i = 0; i < samples.size(); ++i)
        if (samples[i].size() >= fewestToBootstrap) bySize[samples[i].size()].push_back(i);

    std::vector<std::optional<Interval>> intervals(samples.size());
    for (const auto& [size, places] : bySize) {
        constexpr std::size_t mostAtOnce = 256;
        const double tail = expandedTail(size);
        for (std::size_t first = 0; first < places.size(); first += mostAtOnce) {
            const auto batch = std::span(places).subspan(first, std::min(mostAtOnce, places.size() - first));
            Eigen::MatrixXd values(size, batch.size());
            for (Eigen::Index i = 0; i < values.cols(); ++i)
                std::ranges::partial_sort_copy(samples[batch[static_cast<std::size_t>(i)]],
                                               std::span(values.col(i).data(), size));
            const Eigen::MatrixXd means = resampledMeans(values);
            for (Eigen::Index i = 0; i < values.cols(); ++i) {
                const Sample own(means.col(i).data(), bootstrapResamples);
                intervals[batch[static_cast<std::size_t>(i)]] =
                    Interval{quantile(own, tail), quantile(own, 1.0 - tail)};
            }
        }
    }
    return intervals;
}

} // namespace poise::statistics
