#pragma once

#include "engine/live/core_types.h"
#include "models/audio_block.h"
#include "models/dsp/real_fft.h"

#include <Eigen/Core>

namespace poise {

/// A spectrum analyser for every channel, which serves the bleed detector and the feedback guard.
///
/// It keeps one sample in five at 48 kHz, with no filter, so all that lies above 4.8 kHz folds down among the rest.
/// That loses nothing that they need: a tone stays a tone of the same power, and a sound folds alike in each
/// microphone.
class ChannelSpectra {
public:
    static constexpr Eigen::Index bins = 256;

    /// For a band they come twice as often, so that no drum hit falls between two.
    static constexpr std::size_t mostFramesPerSpectrum = 4;

    /// Its bins add up to the power of about the last 50 ms, as BS.1770 would sum the channel's lines.
    using Spectrum = Eigen::Array<float, bins, 1>;

    explicit ChannelSpectra(const CoreSetup& setup);

    /// Takes one frame of every line.
    void add(const AudioBlock& frame) noexcept;

    /// Whether the last frame brought new spectra.
    bool fresh() const noexcept { return frames_ % framesPerSpectrum_ == 0; }

    const Spectrum& operator[](std::size_t channel) const noexcept { return strips_[channel].spectrum; }

    /// Where a frequency, given in bins, appears.
    static double folded(double bin) noexcept { return std::abs(std::remainder(bin, 2.0 * bins)); }

    /// Of all the frequencies that fold to this bin, the one that is strongest in a channel's part of the frame.
    double unfoldedHz(double bin, std::size_t channel, const AudioBlock& frame) const noexcept;

private:
    static constexpr Eigen::Index windowLength = 2 * bins;
    using Window = Eigen::Array<float, windowLength, 1>;

    struct Strip {
        std::size_t firstLine, lines;
        Window ring = Window::Zero();
        Spectrum spectrum = Spectrum::Zero();
    };

    void transform(Strip& strip) noexcept;

    double sampleRateHz_;
    std::size_t stride_, framesPerSpectrum_;
    std::size_t frames_ = 0;
    std::size_t skipped_ = 0; ///< The samples at the start of the next frame that come before one that is kept.
    Eigen::Index oldest_ = 0; ///< In each ring.
    Window window_;
    RealFft fft_{windowLength};
    std::vector<Strip> strips_;
};

} // namespace poise
