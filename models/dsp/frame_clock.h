#pragma once

#include <cstddef>

namespace poise {

/// Cuts time into frames of 10 ms. At a rate such as 22050 Hz their lengths alternate, so that they never drift.
struct FrameClock {
    // A 100 ms hop reads up to 0.45 LU low on EBU Tech 3341 case 13.
    static constexpr std::size_t framesPerSecond = 100;

    int sampleRateHz = 48000;

    std::size_t startOf(std::size_t frame) const noexcept {
        return frame * static_cast<std::size_t>(sampleRateHz) / framesPerSecond;
    }
    std::size_t lengthOf(std::size_t frame) const noexcept { return startOf(frame + 1) - startOf(frame); }
    std::size_t longest() const noexcept { return startOf(1) + 1; }
};

} // namespace poise
