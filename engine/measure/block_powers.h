#pragma once

#include "engine/io/memory_audio.h"
#include "engine/support/progress.h"
#include "models/dsp/biquad.h"

namespace poise {

/// The gating blocks of BS.1770, with the choices that pyloudnorm offers.
struct BlockRequest {
    Weighting weighting{};
    std::vector<double> channelWeights{}; ///< Factors on power, one for each of up to eight channels.
    double blockSeconds = 0.4, overlap = 0.75;
    std::size_t silentFramesAfter = 0;
};

struct BlockPowers {
    std::vector<float> powers;
    bool silencedSamples = false; ///< Some were NaN or infinite.
};

/// The mean weighted power of each block. The last counts if no more than half of a hop is missing from it.
///
/// A filter cannot run faster than its own feedback, and `GatedMeter` has only the channels to fill its SIMD lanes
/// with. Audio in memory can be read anywhere, so this fills them with sections of the sound, which it filters side by
/// side.
BlockPowers blockPowersOf(const MemoryAudio& audio, const BlockRequest& request, const ProgressListener& listener);

} // namespace poise
