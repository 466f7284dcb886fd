#pragma once

#include <complex>
#include <numbers>

namespace poise {

/// (b0 + b1/z + b2/z²) / (1 + a1/z + a2/z²)
struct Biquad {
    double b0 = 1.0, b1 = 0.0, b2 = 0.0;
    double a1 = 0.0, a2 = 0.0;

    /// The squared magnitude at a frequency given as a fraction of the sample rate.
    double powerGain(double cyclesPerSample) const noexcept {
        const auto delay = std::polar(1.0, -2.0 * std::numbers::pi * cyclesPerSample);
        return std::norm(b0 + (b1 + b2 * delay) * delay) / std::norm(1.0 + (a1 + a2 * delay) * delay);
    }
};

/// Runs a biquad a sample at a time, in transposed direct form II.
struct BiquadFilter {
    Biquad design;
    double s1 = 0.0, s2 = 0.0;

    double operator()(double x) noexcept {
        const double y = design.b0 * x + s1;
        s1 = design.b1 * x - design.a1 * y + s2;
        s2 = design.b2 * x - design.a2 * y;
        return y;
    }
};

/// A frequency weighting: any biquad, then a high-pass whose numerator is (1, -2, 1). The default is flat.
struct Weighting {
    Biquad shape;
    Biquad highPass{1.0, -2.0, 1.0, -2.0, 1.0};
};

} // namespace poise
