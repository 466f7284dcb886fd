#pragma once

#include "engine/live/channel_sum.h"
#include "engine/live/master.h"

namespace poise {

/// The main mix or a monitor mix: each channel's offset, the sum and the master.
class OutputBus {
public:
    /// The `index`th bus of the setup.
    OutputBus(const CoreSetup& setup, const Controls& controls, std::size_t index);

    std::size_t sides() const noexcept { return sum_.sides(); }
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
    struct Offset {
        double db = 0.0, gain = 1.0;

        void set(double newDb) noexcept { gain = dbToAmplitude(db = newDb); }
    };

    void takeOffsets(const OutputControls& own) noexcept;

    std::size_t index_;
    ChannelSum sum_;
    std::vector<Offset> offsets_;
    bool gliding_ = false;
    MasterSection master_;
};

} // namespace poise
