#pragma once

#include <Eigen/Core>

#include <optional>

namespace poise {

/// What a track holds below 450 Hz. A spectrum has the power of each bin, scaled so that the bins sum to the whole.
///
/// The track *plays* while what passes its high-pass filter is loud, and *rests* while that is far lower.
struct LowEnd {
    static constexpr Eigen::Index bins = 144;
    using Spectrum = Eigen::Array<float, bins, 1>;

    struct Spectra {
        Spectrum mean = Spectrum::Zero();
        Spectrum geometricMean = Spectrum::Zero(); ///< It is near the mean only for a sound that is always there.
        Spectrum tones = Spectrum::Zero();         ///< The most power that a lasting peak has had at each bin.
        Spectrum notes = Spectrum::Zero();         ///< The same, for peaks that have a second and a third harmonic.
        Spectrum harmonics = Spectrum::Zero();     ///< The most that the weaker of those two has had.
    };

    double binHz = 0.0;
    double cutoffHz = 0.0;     ///< Of the filter with which it was heard.
    float playingPower = 0.0F; ///< Of all that passes the filter. It is zero for a silent track.
    Spectra playing{};
    std::optional<Spectra> resting{}; ///< Empty if the track hardly rests, or is digital silence when it does.
};

/// The power of a bin and its two neighbours, over which the window spreads a tone.
float powerAround(const LowEnd::Spectrum& spectrum, Eigen::Index bin) noexcept;

/// The same if the bin is a peak, and otherwise zero.
float peakPowerAt(const LowEnd::Spectrum& spectrum, Eigen::Index bin) noexcept;

/// The power of the weaker of the second and the third harmonic of a bin. It is zero unless both are peaks.
float harmonicPowerOf(const LowEnd::Spectrum& spectrum, Eigen::Index bin) noexcept;

} // namespace poise
