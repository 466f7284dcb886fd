#pragma once

#include "engine/restore/kernels.h"
#include "engine/restore/network.h"
#include "engine/support/progress.h"
#include "engine/support/workers.h"

namespace poise::restore {

/// A runner that runs a network on one stretch of frames after another. The first stretch fixes the statistics of its
/// global layer norms, so those that follow fit together without a seam. Results do not depend on the number of
/// workers.
class Inference {
public:
    /// All three must outlive it. It advances `progress` by the frames, for each block.
    Inference(const Network& network, Workers& workers, Progress& progress);

    /// The decoder's output, before the sigmoid. Frame n's part starts at sample n times the stride.
    Vector run(const Eigen::Ref<const Matrix>& frames);

private:
    struct Norm {
        float mean = 0.0F, inverseDeviation = 1.0F;
    };
    using TileWork = std::function<Moments(Eigen::Index first, Eigen::Index count)>;

    Moments forTiles(const TileWork& work);
    Norm normAfter(Eigen::Index rows, const TileWork& work);
    void multiply(const Matrix& weight, const float* in, Eigen::Index step, Eigen::Index count, float* out) const;
    Norm encode(const Eigen::Ref<const Matrix>& frames);
    Norm convolve(const Block& block, Norm norm);
    void settle(const Dense& layer, Norm norm);
    Vector decode();

    const Network& network_;
    Workers& workers_;
    Progress& progress_;
    Kernels kernels_;
    std::vector<Norm> norms_;
    std::size_t nextNorm_ = 0;
    Matrix state_;   ///< The residual, and under it the sum of the skip connections.
    Matrix pending_; ///< The next addition to it, before its norm is known.
    Matrix hidden_;
};

} // namespace poise::restore
