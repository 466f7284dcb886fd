#pragma once

#include <optional>
#include <string>
#include <vector>

namespace poise {

enum class Ear { both, left, right };

struct Tone {
    double hz = 0.0, dbSpl = 0.0;
    Ear ear = Ear::both;
};

/// Noise that is flat within one third-octave band.
struct ThirdOctaveBand {
    double centreHz = 0.0; ///< Nominal or exact.
    double dbSpl = 0.0;    ///< Of the whole band.
    Ear ear = Ear::both;
};

enum class NoiseColour { white, pink };

/// Noise between two sharp edges.
struct NoiseBand {
    NoiseColour colour = NoiseColour::white;
    double lowHz = 0.0, highHz = 0.0;
    double spectrumLevelDb = 0.0; ///< The dB SPL in 1 Hz. For pink noise it is that at 1 kHz, wherever the band lies.
    Ear ear = Ear::both;
};

/// A sound that does not change. The powers of its parts add.
struct SteadySound {
    std::vector<Tone> tones{};
    std::vector<ThirdOctaveBand> bands{};
    std::vector<NoiseBand> noises{};
    std::string name{}; ///< For messages. It may be empty.

    /// Whether all of it reaches both ears.
    bool isDiotic() const noexcept;
};

/// The number of the third-octave band with this centre, which is 30 for 1 kHz (IEC 61260-1's base ten). Empty if the
/// frequency is more than 3% from every centre.
std::optional<int> thirdOctaveNumber(double centreHz) noexcept;

struct Line {
    double hz;
    double power; ///< Where 1 is 0 dB SPL.
};

using LineSpectrum = std::vector<Line>;

/// What reaches the left or the right ear, as pure tones. As in ISO 532-2, noise becomes lines 10 Hz apart, or 1 Hz
/// apart if its band is no wider than 30 Hz.
LineSpectrum linesAt(Ear ear, const SteadySound& sound);

} // namespace poise
