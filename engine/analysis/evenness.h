#pragma once

#include "engine/support/choices.h"

#include <optional>
#include <span>

/// The hints of Ward (2017, section 7.6). He gives no thresholds, so those are Poise's own.
namespace poise {

/// The louder half of a track's momentary loudness while it sounds, in LU.
struct Evenness {
    double outlierShare =
        0.0;                ///< Of moments that lie over 1.5 interquartile ranges, and 3 LU, above the upper quartile.
    double highestLu = 0.0; ///< Above that quartile.
    double skewness = 0.0;
    double spreadLu = 0.0; ///< Of its loudness over 3 s at a time, from the 10th percentile to the 90th.
};

/// From the K-weighted powers of 10 ms frames and of BS.1770's blocks. Empty for less than 5 s of sound.
std::optional<Evenness> findEvenness(std::span<const float> framePowers, std::span<const float> blockPowers);

enum class Hint { compression, riding };
inline constexpr Choices<Hint, 2> hints{"hint", {"compression", "riding"}};

std::vector<Hint> hintsFrom(const std::optional<Evenness>& evenness);
std::vector<std::string_view> hintNames(const std::optional<Evenness>& evenness);

/// Such as "wants riding", or empty.
std::string wantsText(const std::optional<Evenness>& evenness);
std::string reasonFor(Hint hint, const Evenness& evenness);

} // namespace poise
