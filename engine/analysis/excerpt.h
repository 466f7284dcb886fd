#pragma once

#include "engine/analysis/activity.h"

namespace poise {

/// The whole second from which the most tracks play for so long, each counting by its weight. The earliest wins a tie.
std::size_t fullestSecond(const SongFeatures& song, std::span<const Activity> activity, std::span<const double> weights,
                          double lengthSeconds);

/// The part of an excerpt in which a track plays, from 0 to 1.
double playingShare(const TrackFeatures& track, const Activity& activity, double startSeconds, double lengthSeconds);

} // namespace poise
