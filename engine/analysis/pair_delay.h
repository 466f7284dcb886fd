#pragma once

#include "engine/analysis/features.h"
#include "engine/io/caches.h"
#include "engine/session/session.h"

#include <compare>

namespace poise {

/// Two tracks, by their numbers in the song.
struct TrackPair {
    std::size_t first = 0, second = 0;

    // NOLINTNEXTLINE(modernize-use-nullptr): the check misreads the comparison that the compiler writes.
    auto operator<=>(const TrackPair&) const = default;
};

/// How the waveforms of two tracks fit each other. Correlations are K-weighted, and run from -1 to 1.
struct PairDelay {
    double delayMs = 0.0;     ///< By how much the second is later than the first, at the best fit.
    double atBest = 0.0;      ///< The correlation at that delay. It is below zero if one track must be inverted.
    double atZero = 0.0;      ///< The correlation as the tracks lie.
    double ofOtherSign = 0.0; ///< The size of the best correlation in the other polarity.

    /// The size of `atBest` if each third of an octave had its own best phase, from 0 to 1. A filter between the two
    /// tracks, such as a loudspeaker, hardly lowers it.
    double likeness = 0.0;
};

/// How much audio a measurement may read. It stops early once a pair fits clearly, or is clearly too unlike.
struct MeasuringEffort {
    std::size_t mostExcerpts = 0; ///< Each is about a third of a second.
    double leastLikeness = 0.0;   ///< Below this, the delay is of no interest.
};

/// Compares excerpts of two tracks as the mixer hears them. Neither may be silent.
PairDelay measureDelay(TrackPair pair, std::span<const Track> tracks, const SongFeatures& song, MeasuringEffort effort,
                       Caches& caches);

} // namespace poise
