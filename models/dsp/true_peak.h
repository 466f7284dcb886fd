#pragma once

#include <array>
#include <cstddef>
#include <span>

namespace poise {

/// True-peak meters differ by this much on noise, so a limiter stays so far under its ceiling.
inline constexpr double meterMarginDb = 0.2;

/// The sample peak and the true peak (ITU-R BS.1770, Annex 2) of one channel. Never allocates.
///
/// It oversamples eight times where the standard asks for four, so that a ceiling set by this meter holds on others.
/// That costs little, because it does so only near samples that could be the peak.
class TruePeakMeter {
public:
    void process(std::span<const float> samples) noexcept;

    float samplePeak() const noexcept { return samplePeak_; }

    /// As if silence followed what it has heard.
    float truePeak() const noexcept;

    static constexpr std::size_t taps = 32;
    static constexpr std::size_t oversampling = 8;
    static constexpr std::size_t stretch = 64; ///< Samples that are searched or skipped together.

private:
    void searchWindow() noexcept;

    static constexpr std::size_t history = taps - 1;
    std::array<float, history + 16 * stretch> window_{};
    std::size_t filled_ = history;
    float samplePeak_ = 0.0F;
    float truePeak_ = 0.0F;
};

/// The true peak from the middle of `TruePeakMeter::taps` samples up to the next sample.
float peakBetweenSamples(const float* window) noexcept;

/// The true peak of `TruePeakMeter::stretch` samples, or `least` if that is higher. The window starts `taps / 2 - 1`
/// samples before them, and ends `taps / 2` after them.
float truePeakOfStretch(const float* window, float least) noexcept;

} // namespace poise
