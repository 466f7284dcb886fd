#pragma once

#include "engine/analysis/features.h"

namespace poise {

/// A track that is mostly two or more other tracks, added together: a bus, a master or a recorder's own mix.
struct Sum {
    std::size_t track = 0;
    std::vector<std::size_t> parts; ///< In order. None of them is itself a sum that was found.

    /// The share of it that the parts do not explain, from 0 to 0.35. Lossy coding leaves a few hundredths, and a
    /// compressor about a tenth. The microphones of real drum kits and bands leave more than half.
    double residue = 0.0;

    /// In some passage it has a sound that no part has, such as a jingle or a caller.
    bool hasOwnPassage = false;
};

/// Finds the sums among the `suspects`, from the correlation sketches. The parts may have any gains and pans, and those
/// may change slowly, as under a compressor. A sum that is late against its parts is not found.
std::vector<Sum> findSums(const SongFeatures& song, std::span<const std::size_t> suspects);

} // namespace poise
