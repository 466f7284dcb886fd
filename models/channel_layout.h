#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace poise {

/// Where a channel is meant to be heard, as finely as loudness and a downmix need to know.
enum class Speaker {
    left,
    right,
    centre,
    lfe,
    leftSurround, ///< 60 to 120 degrees from the front.
    rightSurround,
    leftBack, ///< Further back, as in 7.1.
    rightBack,
    other,
};

/// One speaker for each channel, in the order of the channels.
using ChannelLayout = std::vector<Speaker>;

/// The layout that WAV and FLAC imply when a file states none: mono to 7.1, and beyond that `other` throughout.
ChannelLayout defaultLayout(std::size_t channels);

/// The layout of a WAVE_FORMAT_EXTENSIBLE channel mask, or the default if the mask does not fit `channels`.
ChannelLayout layoutFromMask(std::uint64_t mask, std::size_t channels);

/// Formats call the only surround pair of 5.1 either "back" or "side". This makes it the surround pair in both cases.
ChannelLayout withLoneBacksAsSurrounds(ChannelLayout layout);

/// Its gains to the left and right of a stereo downmix, after ITU-R BS.775.
std::array<float, 2> downmixGains(Speaker speaker) noexcept;

} // namespace poise
