#pragma once

#include "engine/offline/targets.h"

namespace poise {

/// Where one track stands in the balance.
struct TrackBalance {
    Target target;
    std::optional<double> achievedLu; ///< Empty for a silent track.

    bool silent() const noexcept { return !target.lu; }
};

/// Sets the session's gains to meet its targets, unless they were solved for these settings already, and says what
/// the gains achieve. Needs no audio.
std::vector<TrackBalance> solve(Session& session, const SongFeatures& song);

/// To the 0.01 dB in which gains are shown and saved, so that what is shown is exactly what is applied.
double roundToFaderStep(double db) noexcept;

} // namespace poise
