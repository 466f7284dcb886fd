#pragma once

#include "engine/io/caches.h"
#include "engine/session/session.h"

#include <Eigen/Core>

namespace poise {

/// A power spectrogram that resolves the partials of notes: a column every 50 ms, from 100 Hz to 4.1 kHz.
using Spectrogram = Eigen::ArrayXXf;
inline constexpr double spectrogramColumnSeconds = 0.05;

/// So many columns of a track, from a time in the song. They are zero after its end.
Spectrogram spectrogramOf(const Track& track, double startSeconds, Eigen::Index columns, Caches& caches);

/// What is left of a spectrogram when its powers are compressed and its smooth shape over frequency is taken away.
/// Filters and levels hardly change this.
Spectrogram partialsOf(const Spectrogram& powers);

} // namespace poise
