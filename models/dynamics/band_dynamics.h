#pragma once

#include "models/audio_block.h"
#include "models/dsp/fir_filter.h"

#include <array>
#include <optional>

/// The inter-band relationship of Fenton, Fazenda and Wakefield (2011).
namespace poise {

/// Peak over RMS, in dB: below 947 Hz, from there to 3186 Hz, and above.
using BandRanges = std::array<double, 3>;

/// The standard deviation of the ranges: of all three for the IBR, and of the first two for its low-mid variant.
double interBandDb(std::span<const double> rangesDb) noexcept;

/// A meter of the dynamic range in each band, which pools all channels. Its windows add up, so it is not for the audio
/// thread.
class BandRangeMeter {
public:
    BandRangeMeter(int sampleRateHz, std::size_t channels, double windowSeconds);

    void process(const AudioBlock& block);

    /// Call it once, after the last block.
    void finish();

    // Empty where a band is silent. Windows follow one another, and a last one that is cut short is left out.
    std::optional<BandRanges> whole() const noexcept;
    const std::vector<std::optional<BandRanges>>& windows() const noexcept { return windows_; }

private:
    struct Tally {
        double peak = 0.0, sum = 0.0, squares = 0.0, count = 0.0;
    };
    using Tallies = std::array<Tally, 3>;

    static std::optional<BandRanges> rangesOf(const Tallies& tallies) noexcept;
    void tally(std::span<const float> samples, std::size_t band) noexcept;

    std::size_t channels_, windowSamples_;
    std::array<FirFilter, 3> filters_;
    std::size_t untilSound_, untilWindowEnd_;
    std::vector<float> scratch_;
    Tallies whole_{}, window_{};
    std::vector<std::optional<BandRanges>> windows_;
};

} // namespace poise
