#pragma once

#include <array>
#include <cstddef>
#include <span>

namespace poise {

/// One quantity in each of 16 successive frames. The auditory stages work on packs, a frame to a SIMD lane: their
/// formulas then read as they do for one frame, and no frame's result depends on which others share its pack.
struct alignas(64) Pack {
    static constexpr std::size_t lanes = 16;
    std::array<float, lanes> at{};
};

inline Pack scaled(Pack pack, float gain) noexcept {
    for (float& value : pack.at) value *= gain;
    return pack;
}

inline void addPacks(std::span<const Pack> in, Pack* sums) noexcept {
    for (Pack pack : in) { // A copy, so that the compiler need not fear an overlap and can use vectors.
        for (std::size_t lane = 0; lane < Pack::lanes; ++lane) sums->at[lane] += pack.at[lane];
        ++sums;
    }
}

/// A line of a power spectrum, which stands for the stretch of frequency around it.
struct Component {
    double hz = 0.0;
    double widthHz = 0.0; ///< Zero where the spectrum is fine enough for it to count as a point.
};

} // namespace poise
