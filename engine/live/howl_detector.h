#pragma once

#include "engine/live/channel_spectra.h"

namespace poise {

/// A tone that feeds back.
struct Howl {
    double bin = 0.0;
    std::optional<double> growthDbPerSecond{}; ///< Empty if it was only found once it had stopped growing.
    bool certain = true; ///< If not, it has harmonics. Those may come from clipping, or it may be no howl at all.
};

/// A detector of feedback in one channel. It tells a howl from a note in two ways. A howl has no harmonics. And it
/// grows by the same number of decibels on each trip round the loop, until it is far louder than the player. In front
/// of a voice it takes less, as nobody sings or speaks a pure tone of exact pitch.
class HowlDetector {
public:
    static constexpr std::size_t framesPerStep = ChannelSpectra::mostFramesPerSpectrum;

    /// What the microphone is there for. An instrument may hold a note that is almost a pure tone.
    enum class Source { voice, instrument };

    explicit HowlDetector(Source source) noexcept : source_(source) {}

    /// Takes a spectrum at each step, and the level at which the channel's player is expected. A channel is
    /// `overloaded` if it clips, or is so loud that the blast guard holds it down.
    std::optional<Howl> add(const ChannelSpectra::Spectrum& spectrum, double usualDb, bool overloaded) noexcept;

    /// The power of a tone at this bin.
    static float powerAround(const Eigen::Ref<const ChannelSpectra::Spectrum>& spectrum, double bin) noexcept;

private:
    Eigen::Ref<const ChannelSpectra::Spectrum> spectrumBefore(std::size_t age) const noexcept;
    double levelDb(double bin, std::size_t age) const noexcept;
    std::optional<double> growthDbPerSecond(double bin) const noexcept;
    bool ringsInVoice(double bin) const noexcept;
    bool growsEvenly(double bin, std::size_t steps) const noexcept;
    bool hasBuiltUp(double bin) const noexcept;
    bool isSustained(double bin, std::size_t steps) const noexcept;
    bool hasSteadyHarmonic(double bin, std::span<const double> multiples) const noexcept;
    bool holdsPitch(double bin, std::size_t steps) const noexcept;

    /// Whether the tone has a partial, at one of these multiples of its frequency, for which `counts` is true.
    template <class Counts>
    bool hasHarmonic(double bin, std::span<const double> multiples, Counts counts) const noexcept;

    Source source_;
    Eigen::Array<float, ChannelSpectra::bins, 41> history_ = decltype(history_)::Zero(); ///< A ring of spectra.
    std::size_t added_ = 0;
    std::size_t stepsLoud_ = 0, stepsOverloaded_ = 0;
    int stepsOfVoice_ = 0; ///< Up for each step that is no pure tone, and down for each that is.
};

} // namespace poise
