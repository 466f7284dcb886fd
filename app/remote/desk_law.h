#pragma once

#include "engine/live/core_types.h"

/// The fader of the Behringer X32 and X-Air desks, which has 1024 positions along four straight lines in dB.
namespace poise {

inline constexpr int topDeskPosition = 1023;
inline constexpr double topDeskDb = 10.0;

/// Position 0 is off.
inline double deskDbAt(int position) noexcept {
    const double f = static_cast<double>(position) / topDeskPosition;
    if (position == 0) return silenceDb;
    return std::min({40.0 * f - 30.0, 80.0 * f - 50.0, 160.0 * f - 70.0, 480.0 * f - 90.0});
}

/// From the desk's own number, which runs from 0 to 1.
inline int deskPositionOf(double f) noexcept {
    return static_cast<int>(std::lround(std::clamp(f, 0.0, 1.0) * topDeskPosition));
}

inline int deskPositionFor(double db) noexcept {
    return deskPositionOf(std::max({(db + 30.0) / 40.0, (db + 50.0) / 80.0, (db + 70.0) / 160.0, (db + 90.0) / 480.0}));
}

} // namespace poise
