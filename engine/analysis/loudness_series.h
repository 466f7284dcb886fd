#pragma once

#include "models/loudness_model.h"

namespace poise {

/// What is kept of a track's loudness over time.
struct LoudnessSeries {
    std::vector<float> shortTerm, longTerm; ///< For each frame.

    void add(const Loudness& now) {
        shortTerm.push_back(static_cast<float>(now.shortTerm));
        longTerm.push_back(static_cast<float>(now.longTerm));
    }

    /// Cuts it, or pads it with silence.
    void resize(std::size_t frames) {
        shortTerm.resize(frames);
        longTerm.resize(frames);
    }
};

/// A gate that tells when a track sounds, for the gated percentile. It does not depend on level.
class SoundingGate {
public:
    /// From the K-weighted powers of 10 ms frames and of BS.1770's blocks.
    SoundingGate(std::span<const float> framePowers, std::span<const float> blockPowers);

    /// One that is open throughout.
    SoundingGate() = default;

    bool isOpen(const FrameTiming& timing, std::size_t frame) const noexcept;

private:
    std::optional<std::vector<bool>> open_;
};

/// The loudness of a whole track, as a magnitude. The descriptor is any but the two means of blocks.
double globalLoudness(const LoudnessSeries& series, const FrameTiming& timing, const SoundingGate& gate,
                      Descriptor descriptor);

} // namespace poise
