#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace poise {

/// One track's features under a nonlinear model, frame after frame. They are the bulk of what a mix holds in memory,
/// so each is cut to 16 bits (within 0.02 dB, at any level) and stretches of silence take no room.
class Spectra {
public:
    /// Every frame has the same width.
    void append(std::span<const float> frame);

    std::size_t width() const noexcept { return width_; }

    /// Writes `count` frames that are `step` apart. Those past the end are silent.
    void read(std::size_t first, std::size_t step, std::size_t count, float* out) const noexcept;

private:
    static constexpr std::size_t pageFrames = 256;

    std::size_t width_ = 0;
    std::size_t frames_ = 0;
    std::vector<std::vector<std::uint16_t>> pages_; ///< Empty where all is zero.
};

} // namespace poise
