#pragma once

#include "models/auditory/pack.h"

#include <optional>
#include <span>
#include <vector>

namespace poise {

/// A stretch of the spectrum that is taken from a Hann window of its own length.
struct SpectrumBand {
    double lowHz, highHz;
    double windowSeconds;
    double componentsPerBin = 1.0; ///< For `Sampling::sparse`. A bin is the reciprocal of the window's length.
};

enum class Sampling {
    /// Every bin of one FFT that is as long as the longest window, as the published models have it.
    dense,
    /// Only as finely as each band's own window resolves, which loses no power and needs a twentieth as many.
    sparse,
};

/// The multi-resolution power spectrum of Glasberg and Moore (2002): windows of several lengths with one centre.
///
/// Each band needs few bins of its window, so they are taken as direct sums. The windows are symmetric, so samples
/// at equal distances from the centre are first added and subtracted, which halves the work. With sparse sampling, the
/// long windows of the low bands read a decimated signal.
class Spectrum {
public:
    /// `binHz` is the spacing of the dense components. If it is empty, they are the bins of an FFT at this rate.
    Spectrum(std::span<const SpectrumBand> bands, Sampling sampling, std::optional<double> binHz, int sampleRateHz,
             std::size_t hop);

    std::span<const Component> components() const noexcept { return components_; }

    /// How many samples it reads on each side of a frame's centre.
    std::size_t reach() const noexcept { return reach_; }

    /// The mean-square power of each component, for up to a pack of frames. `spareSamples` more must be readable
    /// beyond the last frame's reach, though they do not count.
    void analyse(const float* firstCentre, std::size_t frames, Pack* powers) noexcept;
    static constexpr std::size_t spareSamples = 64;

    /// The sums are taken in tiles, each of as many frames and components as the registers hold.
    static constexpr std::size_t tileFrames = 4, tileComponents = 3;

    struct Band {
        std::size_t components = 0;
        std::size_t packs = 0;            ///< Of samples, in half a window.
        std::vector<Pack> cosines, sines; ///< Windowed; a row of `packs` for each component, padded to whole tiles.
    };

private:
    /// Bands that read the signal at one rate.
    struct Stage {
        std::size_t halvings = 0;
        std::vector<Band> bands{};
        std::size_t components = 0;
        std::vector<Pack> folded{};

        std::size_t packs() const noexcept;
        std::size_t reach() const noexcept; ///< At the full rate.
    };

    static Band makeBand(std::size_t windowLength, std::span<const double> cyclesPerSample, double binsPerCycle,
                         std::size_t halvings);

    std::size_t hop_;
    std::vector<Component> components_;
    std::vector<Stage> stages_;
    std::size_t reach_ = 0;
    std::vector<float> decimated_;
};

} // namespace poise
