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
    static constexpr std::size_t stride = 8; ///< The samples that are filtered at once.

    /// A recursive filter is linear in its state and its input. So one matrix, which SIMD can apply, gives a stride of
    /// output and the next state. This is the column for one input sample, or for one value of the state.
    struct alignas(32) Column {
        std::array<float, stride> output{};
        std::array<float, stride> nextState{}; ///< Twice over, to fill a vector.
    };
    struct Matrix {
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
