#pragma once

#include <poise/audio.h>

#pragma GCC visibility push(default)

/// The meters of whole sounds. Link `Poise::engine`.
namespace poise {

/// The options of `poise measure`.
struct MeasureSettings {
    std::string model{}; ///< A name, several with commas between them, or "all".
    ListeningSettings listening{};
    GatingSettings gating{};
    std::string quality{};
    bool dynamics = false;
    std::optional<double> windowSeconds{};
    bool patterns = false; ///< Whether the readings get their specific loudness.

    std::size_t threads = 0; ///< Zero means one for each core.
    OnProgress onProgress{};
};

/// What one model reads of one sound, in dB or in sones.
struct SoundReading {
    std::string model, unit;
    std::optional<double> global;

    // These have a value for each of the model's frames. In dB, silence is minus infinity.
    std::vector<double> timesSeconds{}, instantaneous{}, shortTerm{}, longTerm{}, runningGlobal{};

    /// For each frame, and each of the left and right ears, a value for each of `patternHz`.
    std::vector<float> specificLoudness{};
    std::vector<double> patternHz{};
};

struct MeasuredSound {
    std::optional<double> integratedLufs, truePeakDbtp, rangeLu; ///< Each is empty where it cannot be measured.
    std::vector<SoundReading> models{};
    std::string json{}; ///< Its entry among the command's `files`.
};

struct MeasuredSounds {
    std::vector<MeasuredSound> sounds;
    std::vector<std::string> warnings;
};

/// Measures each sound of the inputs, in their order. A model of partial loudness hears them all as sounding together.
MeasuredSounds measureSounds(const std::vector<PathOrAudio>& inputs, const MeasureSettings& settings = {});

/// One line of a file for --spectrum.
struct SpectrumPart {
    std::string kind = "tone"; ///< Or "band" for a third of an octave, or "white" or "pink" for a noise.
    double hz = 0.0;           ///< Of a noise, its low edge.
    double dbSpl = 0.0;        ///< Of a noise, its spectrum level, which for pink noise is that at 1 kHz.
    double highHz = 0.0;       ///< For a noise.
    std::string ear = "both";  ///< Or "left" or "right".
};

struct SpectrumSettings {
    std::string model{}, field{};
};

struct MeasuredSpectrum {
    double sones = 0.0;
    std::optional<double> phons; ///< Empty for no loudness at all.
    std::string json;            ///< The `model` of its entry among the command's `files`.
};

struct MeasuredSpectra {
    std::vector<MeasuredSpectrum> sounds;
    std::vector<std::string> warnings;
};

/// Measures steady sounds from their parts, by a model such as "iso532-2". One of partial loudness hears each sound
/// against all the others.
MeasuredSpectra measureSpectra(const std::vector<std::vector<SpectrumPart>>& sounds,
                               const SpectrumSettings& settings = {});

/// The choices that pyloudnorm's meter offers.
struct BlockSettings {
    std::string model = "ebu"; ///< The one whose weighting is used, such as "ebu-deman". Empty for none.
    std::string filter{};      ///< Further stages, written as for --filter.
    double blockSeconds = 0.4, overlap = 0.75;
    double gainDb = 0.0;
    double silenceAfterSeconds = 0.0;
    OnProgress onProgress{};
};

struct BlockLoudness {
    std::optional<double> integratedLufs; ///< Empty if no block passes the gates.
    std::vector<double> blocksLufs{};     ///< Before gating. Silence is minus infinity.
    std::vector<std::string> warnings{};
};

/// Measures the gating blocks of BS.1770 and nothing else, which is far quicker than `measureSounds`. As in pyloudnorm,
/// the channels are the first of left, right, centre, left surround and right surround, and a last block counts if no
/// more than half of a hop is missing from it.
BlockLoudness measureBlocks(const AudioView& audio, const BlockSettings& settings = {});

} // namespace poise

#pragma GCC visibility pop
