#pragma once

#include <array>
#include <span>

namespace poise {

/// Reads a signal between its samples, through a Blackman-windowed sinc. At 44.1 kHz it is flat to 20 kHz. An output
/// sample does not depend on how many are made in one call.
class SincInterpolator {
public:
    static constexpr std::size_t taps = 64;
    static constexpr std::size_t centre = taps / 2 - 1;

    /// `fraction` is the part of a sample, from 0 to 1.
    explicit SincInterpolator(double fraction) noexcept;

    /// `out[i]` becomes the signal at `i + centre + fraction` in `in`, which has `taps - 1` samples more than `out`.
    void process(const float* in, std::span<float> out) const noexcept;

private:
    std::array<float, taps> weights_{};
};

} // namespace poise
