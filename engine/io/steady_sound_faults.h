#pragma once

#include "engine/support/limits.h"
#include "models/steady_sound.h"

#include <span>

/// What a steady sound may hold, whether it comes from a file or from a program. A fault is a clause for the user, and
/// is empty if there is none.
namespace poise {

inline constexpr Limits spectrumLimitsHz{1.0, 24'000.0};
inline constexpr Limits spectrumLimitsDbSpl{-200.0, 160.0};

// The work grows with the square of the lines that these become.
inline constexpr std::size_t mostSteadyParts = 4000, mostNoiseBands = 100;

std::string faultOf(const Tone& tone);
std::string faultOf(const ThirdOctaveBand& band, std::span<const ThirdOctaveBand> earlier);
std::string faultOf(const NoiseBand& noise, std::span<const NoiseBand> earlier);

/// The first in any of its parts, or in their number.
std::string faultOf(const SteadySound& sound);

} // namespace poise
