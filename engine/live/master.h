#pragma once

#include "engine/live/core_types.h"
#include "engine/live/limiter.h"
#include "models/dsp/smoothing.h"

namespace poise {

/// The end of a bus: the level that was asked for, turned down while the mix is too loud, and then the limiter.
/// The thesis's master (equation 5.15) never comes back up, and has no limiter.
class MasterSection {
public:
    MasterSection(const CoreSetup& setup, double levelDb, double cutDb);

    std::size_t latencySamples() const noexcept { return limiter_ ? limiter_->latencySamples() : 0; }

    void control(double levelDb, const Controls& controls) noexcept;

    /// In place, on one side or two. Unless `gains` is null, it gets the gain of each sample that comes out.
    void process(std::span<float* const> sides, std::size_t samples, float* gains) noexcept;

    /// Call it once a frame.
    void report(OutputReading& reading) noexcept;

private:
    bool passPlainly(std::span<float* const> sides, std::size_t samples, float* gains) noexcept;
    void follow(float peak) noexcept;

    std::optional<Limiter> limiter_;
    double fall_, rise_; ///< Factors for each sample.
    std::size_t holdSamples_;
    DelayLine gainDelay_;

    MovingAverage level_;
    double wantedLevel_ = 1.0;
    float ceiling_ = 1.0F;
    bool frozen_ = false;
    double cut_;
    std::size_t samplesUnder_ = 0;
    float framePeak_ = 0.0F, frameLimiting_ = 1.0F;
};

} // namespace poise
