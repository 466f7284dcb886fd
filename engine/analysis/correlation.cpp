#include "engine/analysis/correlation.h"

#include "engine/analysis/features.h"
#include "engine/support/random.h"
#include "models/dsp/frame_clock.h"
#include "models/dsp/k_weighting.h"
#include "models/dsp/vector_ops.h"

#include <Eigen/Core>

namespace poise {
namespace {

constexpr std::size_t startingPoints = 1U << 15U;

} // namespace

CorrelationSketch::CorrelationSketch(int sampleRateHz)
    : noise_(startingPoints + FrameClock{sampleRateHz}.longest()), runningSum_{0.0} {
    const Weighting weighting = kWeighting(sampleRateHz);
    BiquadFilter shelf{weighting.shape};
    BiquadFilter highPass{weighting.highPass};
    Random random(1);
    for (float& sample : noise_) {
        sample = static_cast<float>(highPass(shelf(random.bipolar())));
        runningSum_.push_back(runningSum_.back() + sample);
    }
}

float CorrelationSketch::operator()(std::size_t frame, const AudioBlock& block, std::size_t first,
                                    std::size_t length) const noexcept {
    const std::size_t start = Random(frame).next() % startingPoints;
    const double noiseMean = (runningSum_[start + length] - runningSum_[start]) / static_cast<double>(length);
    double projection = 0.0;
    for (std::size_t channel = 0; channel < block.channels.size(); ++channel) {
        const Sums sums = sumsOf(block[channel].subspan(first, length), &noise_[start]);
        projection += sums.dot - noiseMean * sums.sum; // A DC offset is not sound.
    }
    return static_cast<float>(projection);
}

float productOf(std::span<const float> a, std::span<const float> b) noexcept {
    return dot(a.first(std::min(a.size(), b.size())), b.data());
}

double correlation(std::span<const float> sketchA, std::span<const float> sketchB) {
    const std::size_t hops = std::min(sketchA.size(), sketchB.size()) / framesPerHop;
    using Hops = Eigen::Map<const Eigen::Array<float, framesPerHop, Eigen::Dynamic>>;
    const auto a = Hops(sketchA.data(), framesPerHop, static_cast<Eigen::Index>(hops)).cast<double>();
    const auto b = Hops(sketchB.data(), framesPerHop, static_cast<Eigen::Index>(hops)).cast<double>();

    double product = 0.0;
    double variance = 0.0; // Of `product`, were the tracks unrelated.
    double most = 0.0;     // What `product` would be, were they alike.
    for (Eigen::Index hop = 0; hop < a.cols(); ++hop) {
        const auto terms = (a.col(hop) * b.col(hop)).eval();
        product += terms.sum();
        variance += terms.square().sum();
        most += std::sqrt(a.col(hop).square().sum() * b.col(hop).square().sum());
    }
    constexpr double standardErrors = 4.0;
    return std::abs(product) > standardErrors * std::sqrt(variance) ? product / most : 0.0;
}

} // namespace poise
