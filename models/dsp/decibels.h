#pragma once

#include <cmath>
#include <optional>

namespace poise {

inline double dbToPower(double db) noexcept {
    return std::pow(10.0, db / 10.0);
}

inline double dbToAmplitude(double db) noexcept {
    return std::pow(10.0, db / 20.0);
}

/// For a power or a ratio that is known to be positive.
inline double powerToDb(double power) noexcept {
    return 10.0 * std::log10(power);
}

inline double amplitudeToDb(double amplitude) noexcept {
    return 20.0 * std::log10(amplitude);
}

/// Empty for silence, so that no caller boosts it towards a target.
inline std::optional<double> levelOfPower(double power) noexcept {
    return power > 0.0 ? std::optional(powerToDb(power)) : std::nullopt;
}

inline std::optional<double> levelOfAmplitude(double amplitude) noexcept {
    return levelOfPower(amplitude * amplitude);
}

/// To the 0.01 dB in which gains are shown and saved, so that what is shown is exactly what is applied.
inline double roundToFaderStep(double db) noexcept {
    return std::round(db * 100.0) / 100.0 + 0.0; // Adding zero turns -0 to 0.
}

} // namespace poise
