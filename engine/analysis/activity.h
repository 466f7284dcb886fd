#pragma once

#include "engine/analysis/features.h"
#include "engine/roles/roles.h"

namespace poise {

/// Whether a moment that stands far above the rest of a track is its music or a mishap.
enum class RarePeaks { areAccidents, areTheMusic };

/// The block power above which a sound counts as playing. It scales with the sound.
///
/// BS.1770's relative gate starts from the mean of everything, so the bleed in the nine tenths of a song where a
/// singer rests drags it down until it lets that bleed in. This gate starts from the loud blocks and comes down only
/// as far as they lead. On a steady track the two agree.
double playingThreshold(std::span<const float> blockPowers, RarePeaks rarePeaks = RarePeaks::areAccidents);

/// The block power at or below which a sound is only background. It is lower than `playingThreshold`, and less moved
/// by an accident, to suit a percentile, which needs less help.
double backgroundCeiling(std::span<const float> blockPowers);

/// When a track plays, and how loud it is then.
struct Activity {
    bool silent = true;
    double threshold = 0.0;  ///< See `playingThreshold`.
    double power = 0.0;      ///< K-weighted: the mean of the blocks in which it plays.
    double modelPower = 0.0; ///< The same, by the chosen model if that is an energy model.
};

std::vector<Activity> findActivity(const SongFeatures& song, std::span<const Role* const> roles);

} // namespace poise
