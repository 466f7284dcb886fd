#pragma once

#include "engine/live/master.h"
#include "models/dsp/vector_ops.h"

namespace poise {

/// One mix of the channels: pans, the sum and the master.
class OutputBus {
public:
    /// The `index`th bus of the setup.
    OutputBus(const CoreSetup& setup, const Controls& controls, std::size_t index);

    std::size_t sides() const noexcept { return sides_; }
    MasterSection& master() noexcept { return master_; }
    const MasterSection& master() const noexcept { return master_; }

    void control(const Controls& controls) noexcept;

    /// Call it once a frame, after any `control`.
    void onFrame(const Controls& controls) noexcept;

    /// Starts a step of this many samples, over which the channels go to these gains.
    void startStep(std::span<const double> channelGains, std::size_t samples) noexcept;

    /// Writes the mix of some lines, which lie `at` samples into the step.
    void mix(const AudioBlock& lines, std::size_t at, std::span<float* const> out, float* masterGains) noexcept;

private:
    struct Send {
        std::size_t channel, line, side;
        std::size_t linesOfChannel;
        double panGain = 0.0, offsetDb = 0.0;
        double gain = 0.0; ///< Those two together. It comes before the channel's own.
        Ramp ramp{};
    };

    std::size_t index_, sides_;
    bool gliding_ = false;
    std::vector<Send> sends_;
    std::vector<RampedLine> audible_; ///< Room for the sends to one side.
    MasterSection master_;
};

} // namespace poise
