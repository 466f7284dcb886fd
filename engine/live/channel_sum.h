#pragma once

#include "engine/live/core_types.h"
#include "models/audio_block.h"
#include "models/dsp/vector_ops.h"

namespace poise {

/// The pans and the sum of one mix, in mono or stereo. Only the constructor allocates.
class ChannelSum {
public:
    ChannelSum(const CoreSetup& setup, std::size_t sides);

    std::size_t sides() const noexcept { return sides_; }

    /// Takes the pans.
    void control(const Controls& controls) noexcept;

    /// Starts a step of this many samples, over which each channel goes to the gain that `gainOf` gives for it.
    template <class GainOf>
    void startStep(GainOf gainOf, std::size_t samples) noexcept {
        for (Send& send : sends_) send.ramp.moveTo(static_cast<float>(send.panGain * gainOf(send.channel)), samples);
    }

    /// Writes the sum of some lines, which lie `at` samples into the step.
    void mix(const AudioBlock& lines, std::size_t at, std::span<float* const> out) noexcept;

private:
    struct Send {
        std::size_t channel, line, side;
        std::size_t linesOfChannel;
        double panGain = 0.0;
        Ramp ramp{};
    };

    std::size_t sides_;
    std::vector<Send> sends_;
    std::vector<RampedLine> audible_; ///< Room for the sends to one side.
};

} // namespace poise
