#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace poise {

/// Where a channel is meant to be heard.
enum class Speaker {
    // These are in the order of the bits of a WAV file's channel mask.
    left,
    right,
    centre,
    lfe,
    leftBack, ///< Behind the surround pair, as in 7.1.
    rightBack,
    leftOfCentre,
    rightOfCentre,
    backCentre,
    leftSurround, ///< 60 to 120 degrees from the front.
    rightSurround,
    top,
    topLeft,
    topCentre,
    topRight,
    topBackLeft,
    topBackCentre,
    topBackRight,

    leftRearSurround, ///< The only surround pair of quad or 5.1, in a file that calls it "back".
    rightRearSurround,

    // These are the components of an ambisonic sound field.
    ambisonicW,
    fumaW, ///< In the Furse-Malham format, W is stored 3 dB lower.
    ambisonicX,
    ambisonicY,
    ambisonicZ,
    ambisonicHigher,

    other,
};

/// One speaker for each channel, in the order of the channels.
using ChannelLayout = std::vector<Speaker>;

/// The layout that WAV and FLAC imply when a file states none: mono to 7.1, and beyond that `other` throughout.
ChannelLayout defaultLayout(std::size_t channels);

/// The layout of a WAVE_FORMAT_EXTENSIBLE channel mask. Empty if the mask does not fit `channels`.
std::optional<ChannelLayout> layoutFromMask(std::uint64_t mask, std::size_t channels);

/// Its bit in such a mask, counted from 0, if it has one.
std::optional<unsigned> maskBitOf(Speaker speaker) noexcept;

/// Formats call the only surround pair of 5.1 either "back" or "side". This makes it the surround pair in both cases.
ChannelLayout withLoneBacksAsSurrounds(ChannelLayout layout);

/// AmbiX starts W Y Z X, and Furse-Malham W X Y Z.
enum class Ambisonics { ambiX, furseMalham };

ChannelLayout ambisonicLayout(Ambisonics format, std::size_t channels);

constexpr bool isAmbisonic(Speaker speaker) noexcept {
    return speaker >= Speaker::ambisonicW && speaker <= Speaker::ambisonicHigher;
}

/// Its gains to the left and right of a stereo downmix, after ITU-R BS.775. A sound field is heard through two
/// cardioids that point to the sides, as in RFC 8486, section 4.
std::array<float, 2> downmixGains(Speaker speaker) noexcept;

} // namespace poise
