#pragma once

#include "engine/live/channel_sum.h"
#include "engine/live/limiter.h"
#include "engine/live/stream_rider.h"

namespace poise {

/// The stream mix: the room's faders and pans, the gains of the `StreamRider` in place of a master, and a true-peak
/// limiter. Only the constructor allocates.
class StreamBus {
public:
    StreamBus(const CoreSetup& setup, const Controls& controls);

    std::size_t sides() const noexcept { return sum_.sides(); }
    std::size_t latencySamples() const noexcept { return limiter_.latencySamples(); }

    /// Call it when the controls have changed.
    void control(const Controls& controls) noexcept { sum_.control(controls); }

    /// Starts a step of this many samples, over which the channels go to these gains.
    void startStep(std::span<const double> channelGains, std::size_t samples) noexcept;

    /// Writes the mix of some lines, which lie `at` samples into the step.
    void mix(const AudioBlock& lines, std::size_t at, std::span<float* const> out) noexcept;

    /// Call it at the end of each frame, once the channels' readings are up to date. It writes `readings.stream`.
    void onFrame(std::span<const Sound> sounds, const Controls& controls, Readings& readings) noexcept;

private:
    void limit(std::span<float* const> out, std::size_t samples) noexcept;
    double takePower(FilteredPower& meter) const noexcept;

    ChannelSum sum_;
    std::vector<double> channelGains_;
    StreamRider rider_;
    Limiter limiter_;

    FilteredPower beforeLimiter_, afterLimiter_;
    std::size_t frameSamples_ = 0;
    float framePeak_ = 0.0F, frameLimiting_ = 1.0F;
    std::array<float, 300> shortTermPowers_{}; ///< A ring of the frames of 3 s.
};

} // namespace poise
