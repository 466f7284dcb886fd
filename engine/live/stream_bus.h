#pragma once

#include "engine/live/input_stage.h"

namespace poise {

/// The stream mix. Only the constructor allocates.
class StreamBus {
public:
    StreamBus(const CoreSetup& setup, const Controls& controls);

    std::size_t sides() const noexcept { return sides_; }
    std::size_t latencySamples() const noexcept { return 0; }

    /// Call it when the controls have changed.
    void control(const Controls& controls) noexcept;

    /// Starts a step of this many samples, over which the channels go to these gains.
    void startStep(std::span<const double> channelGains, std::size_t samples) noexcept;

    /// Writes the mix of some lines, which lie `at` samples into the step.
    void mix(const AudioBlock& lines, std::size_t at, std::span<float* const> out) noexcept;

    /// Call it at the end of each frame, once the channels' readings are up to date. It writes `readings.stream`.
    void onFrame(std::span<const Sound> sounds, const Controls& controls, Readings& readings) noexcept;

private:
    std::size_t sides_;
};

} // namespace poise
