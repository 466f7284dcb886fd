#pragma once

#include <array>
#include <span>

namespace poise {

/// A fourth-order Butterworth high-pass filter for one channel. Its output does not depend on the block size.
///
/// At 24 dB an octave it takes 16 dB off a 50 Hz hum and only 0.5 dB off a note an octave higher. A second-order filter
/// that spared the note as well would take off 5 dB.
class HighPass {
public:
    static constexpr std::size_t order = 4;
    static constexpr std::size_t stride = 12; ///< The samples filtered at once. With the state they fill two vectors.

    /// A recursive filter is linear in its state and its input, so SIMD can run it as the product with a matrix. A
    /// column is the stride of output, and then the next state, that follow from one input sample or value of the
    /// state.
    using Column = std::array<float, stride + order>;
    struct alignas(32) Matrix {
        std::array<Column, stride> ofInput;
        std::array<Column, order> ofState;
    };
    using State = std::array<float, order>;

    HighPass(double cutoffHz, int sampleRateHz) noexcept;

    /// In place.
    void process(std::span<float> samples) noexcept;

    /// The squared magnitude of the response, well below half the sample rate.
    static double powerGain(double hz, double cutoffHz) noexcept;

    /// The time in which the filter forgets its past, to 120 dB.
    static double settlingSeconds(double cutoffHz) noexcept { return 6.0 / cutoffHz; }

private:
    std::span<float> continueStride(std::span<float> samples) noexcept;

    Matrix matrix_;
    State state_{};                     ///< At the start of the current stride.
    std::array<float, stride> input_{}; ///< Of the current stride, so far.
    std::size_t filled_ = 0;
};

} // namespace poise
