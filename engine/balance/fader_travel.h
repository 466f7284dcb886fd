#pragma once

#include <optional>

namespace poise {

/// What a fader did while its track played.
struct FaderTravel {
    double meanDb = 0.0, lowestDb = 0.0, highestDb = 0.0; ///< Before gain sharing.
    std::optional<double> loudnessLu{};                   ///< How loud the track was then.
};

} // namespace poise
