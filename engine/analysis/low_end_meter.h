#pragma once

#include "engine/analysis/low_end.h"
#include "models/audio_block.h"
#include "models/dsp/real_fft.h"

#include <limits>
#include <map>

namespace poise {

/// Measures a track's `LowEnd`, a hop of the analysis at a time. Its memory does not grow with the track's length.
class LowEndMeter {
public:
    LowEndMeter(int sampleRateHz, std::size_t channels);

    /// Takes a hop before the track's filter.
    void add(const AudioBlock& hop);

    /// Takes the power of the same hop after the filter.
    void endHop(float filteredPower);

    LowEnd result(double cutoffHz) const;

private:
    using Spectrum = LowEnd::Spectrum;

    /// Which levels count as playing is known only at the end, so the windows are tallied by their level.
    struct Tally {
        double windows = 0.0, power = 0.0;
        Eigen::Array<double, LowEnd::bins, 1> sum = decltype(sum)::Zero(), sumOfLogs = sum;
        Spectrum tones = Spectrum::Zero(), notes = tones, harmonics = tones;

        double meanPower() const noexcept { return power / windows; }
    };

    struct Window {
        Spectrum spectrum = Spectrum::Zero();
        float filteredPower = 0.0F;
    };

    struct Channel {
        std::vector<float> pending;   ///< The samples that decimation has not finished with.
        std::vector<float> decimated; ///< The latest window.
    };

    std::ptrdiff_t decimateOnto(std::vector<float>& decimated, std::span<const float> samples) const;
    Spectrum latestSpectrum();
    void tallyMiddleWindow();
    Tally totalFrom(double lowestPower, double highestPower = std::numeric_limits<double>::infinity()) const;
    double playingGate() const;

    std::size_t decimation_;
    double binHz_;
    Eigen::ArrayXf lowPass_, taper_;
    Spectrum equaliser_; ///< It undoes the gain of the low-pass filter.
    RealFft fft_;
    std::vector<Channel> channels_;
    std::array<float, 3> hopPowers_{};
    std::array<Window, 3> windows_{};
    std::map<int, Tally> tallies_; ///< By level, in steps of 2 dB.
};

} // namespace poise
