#pragma once

#include "engine/analysis/loudness_series.h"
#include "engine/analysis/spectra.h"

#include <memory>

namespace poise {

struct LowEnd;

/// All that is kept of a track's audio.
///
/// *Frames* are 10 ms long. *Blocks* are BS.1770's: 400 ms long, one every 100 ms, the first starting with the track.
/// A track is padded with silence to a whole number of blocks, and to at least one.
struct TrackFeatures {
    std::size_t channels = 0;
    std::size_t samples = 0; ///< For each channel, at the mix's rate.
    float peak = 0.0F;
    bool mended = false; ///< Its file is damaged, so another program would not read it as Poise did.

    // What the track does and when is judged by K-weighted power, whichever model sets its fader.
    std::vector<float> framePowers;
    std::vector<float> blockPowers;
    std::vector<float> sketch;      ///< One value a frame: see `CorrelationSketch`.
    std::vector<float> plainPowers; ///< One value a hop, with no weighting and no DC.

    std::shared_ptr<const LowEnd> lowEnd; ///< Null unless its source asked for it.

    // The chosen model leaves one of these.
    std::vector<float> modelBlocks; ///< An energy model's short-term loudness at the end of each block.
    LoudnessSeries series;          ///< Another linear model's loudness.
    Spectra spectra;                ///< The features of a nonlinear model that has no partial form.
    Spectra pairSpectra;            ///< Those of one that has. Under any model they are kept for questions of masking.

    const Spectra& spectraFor(const ModelInfo& model) const noexcept {
        return model.hasPartialForm ? pairSpectra : spectra;
    }
};

struct SongFeatures {
    int sampleRateHz = 0;    ///< The highest of the tracks', so that nothing is lost.
    std::size_t samples = 0; ///< Those of the longest track.
    FrameTiming seriesTiming{}, spectraTiming{}, pairTiming{};
    std::vector<TrackFeatures> tracks;

    const FrameTiming& spectraTimingFor(const ModelInfo& model) const noexcept {
        return model.hasPartialForm ? pairTiming : spectraTiming;
    }
};

inline constexpr std::size_t framesPerHop = 10; ///< From one block to the next.
inline constexpr std::size_t hopsPerBlock = 4;

} // namespace poise
