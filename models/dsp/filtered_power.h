#pragma once

#include "models/audio_block.h"
#include "models/dsp/biquad.h"

#include <array>
#include <vector>

namespace poise {

/// A meter that weights any number of channels by one filter and sums the squares of each. Channels run side by side in
/// SIMD lanes, and a channel's result depends neither on its neighbours nor on block size.
class FilteredPower {
public:
    void prepare(const Weighting& weighting, std::size_t channels);
    void reset() noexcept;

    /// Adds `count` frames of the block, from `first`. Sums are single precision, so take them every 10 ms or so.
    void add(const AudioBlock& block, std::size_t first, std::size_t count) noexcept;

    /// The channel's sum of squares since the last call. After a NaN or an overflow it is zero, and the channel
    /// starts afresh.
    float take(std::size_t channel) noexcept;

    struct Coefficients {
        float b0, b1, b2, a1, a2; ///< The shape.
        float damping, tuning;    ///< The high-pass, in state-variable form, which stays exact in single precision.
        std::vector<StateVariable> more;
    };

    /// The state of as many channels as the widest vector holds.
    struct alignas(64) Lanes {
        static constexpr std::size_t width = 16;
        std::array<float, width> s1{}, s2{}, feedback{}, slope{}, sum{};
    };

    /// The same, for each of the weighting's further stages.
    struct alignas(64) StageLanes {
        std::array<float, Lanes::width> feedback{}, slope{};
    };

private:
    std::span<StageLanes> stagesOf(std::size_t group) noexcept {
        return std::span(stageLanes_).subspan(group * coefficients_.more.size(), coefficients_.more.size());
    }

    Coefficients coefficients_{};
    std::vector<Lanes> lanes_;
    std::vector<StageLanes> stageLanes_;
};

} // namespace poise
