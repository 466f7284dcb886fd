#pragma once

#include "models/audio_block.h"

namespace poise {

/// A projection that reduces a frame of audio to one number, from which the correlation of any two tracks can be
/// estimated later.
///
/// Two microphones on one source add up by as much as 3 dB more than their powers do, and powers alone cannot show
/// that. So every track's frame is projected onto the same stretch of K-weighted noise. The expected product of two
/// such projections is the inner product of the two K-weighted signals.
class CorrelationSketch {
public:
    explicit CorrelationSketch(int sampleRateHz);

    /// `frame` is the frame's number in the song; its audio is `length` samples of the block from `first`.
    float operator()(std::size_t frame, const AudioBlock& block, std::size_t first, std::size_t length) const noexcept;

private:
    std::vector<float> noise_;
    std::vector<double> runningSum_;
};

/// The dot product of two series, as far as the shorter goes.
float productOf(std::span<const float> a, std::span<const float> b) noexcept;

/// The correlation of two tracks' waveforms where both sound, from -1 to 1. Zero where chance would explain it.
double correlation(std::span<const float> sketchA, std::span<const float> sketchB);

} // namespace poise
