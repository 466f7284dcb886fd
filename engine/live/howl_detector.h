#pragma once

#include "engine/live/channel_spectra.h"

namespace poise {

/// A tone that feeds back.
struct Howl {
    double bin = 0.0;
    std::optional<double> growthDbPerSecond{}; ///< Empty if it was only found once it had stopped growing.
};

/// A detector of feedback in one channel. It tells a howl from a note in two ways. A howl has no harmonics. And it
/// grows by the same number of decibels on each trip round the loop, until it is far louder than the player.
class HowlDetector {
public:
    static constexpr double stepSeconds = 2 * ChannelSpectra::framesPerSpectrum * frameSeconds;

    /// Takes a spectrum every `stepSeconds`, and the level at which the channel's player is expected.
    std::optional<Howl> add(const ChannelSpectra::Spectrum& spectrum, double usualDb) noexcept;

    /// The power of a tone at this bin.
    static float powerAround(const Eigen::Ref<const ChannelSpectra::Spectrum>& spectrum, double bin) noexcept;

private:
    double levelDb(double bin, std::size_t age) const noexcept;
    std::optional<double> growthDbPerSecond(double bin) const noexcept;
    bool growsEvenly(double bin, std::size_t steps) const noexcept;
    bool hasHarmonics(double bin, std::size_t steps, double leastRiseDb) const noexcept;

    Eigen::Array<float, ChannelSpectra::bins, 41> history_ = decltype(history_)::Zero(); ///< A ring of spectra.
    std::size_t added_ = 0;
    double loudBin_ = 0.0;      ///< Of a tone that is far too loud,
    std::size_t loudSteps_ = 0; ///< and for how long it has stayed there.
};

} // namespace poise
