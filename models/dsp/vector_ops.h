#pragma once

#include "models/dsp/smoothing.h"

#include <array>
#include <span>

/// Loops over samples, each in the widest SIMD that the processor has.
namespace poise {

/// The largest magnitude.
float peakOf(std::span<const float> samples) noexcept;

float sumOf(std::span<const float> samples) noexcept;

/// `b` is at least as long as `a`.
float dot(std::span<const float> a, const float* b) noexcept;

/// Filters and decimates: each output is `dot(taps, input)`, and `input` then moves on by `step`.
void decimate(std::span<const float> taps, const float* input, std::size_t step, std::span<float> outputs) noexcept;

struct Sums {
    float sum, dot, peak;
};

/// `sumOf(a)`, `dot(a, b)` and `peakOf(a)`, in one pass.
Sums sumsOf(std::span<const float> a, const float* b) noexcept;

/// left += gains[0] * in, and right += gains[1] * in, in one pass.
void addPanned(std::span<const float> in, std::array<float, 2> gains, float* left, float* right) noexcept;

/// out += gain * in
void addScaled(std::span<const float> in, float gain, float* out) noexcept;

/// out += ramp * in, where `in` starts `at` samples into the ramp.
void addRamped(std::span<const float> in, const Ramp& ramp, std::size_t at, float* out) noexcept;

struct RampedLine {
    const float* samples;
    float start, slope; ///< Those of its `Ramp`.
};

/// Gives the same samples as `addRamped` for each line in turn, in fewer passes over `out`.
void addRamped(std::span<const RampedLine> lines, std::size_t at, std::span<float> out) noexcept;

/// out = in - offset, where a sample that is NaN, or 120 dB over full scale, counts as zero. They may be the same.
void copySane(std::span<const float> in, float offset, float* out) noexcept;

/// out = re² + im², for pairs of a real and an imaginary part.
void squaredMagnitudes(std::span<const float> pairs, float* out) noexcept;

/// out = gain * in. They may be the same.
void scale(std::span<const float> in, float gain, float* out) noexcept;

} // namespace poise
