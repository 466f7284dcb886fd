#pragma once

#include "models/channel_layout.h"

#include <string_view>

namespace poise {

/// FFmpeg gives 6.1 and 7.1 the tags that have their speakers, but writes the channels in WAV's order.
enum class LayoutWriter { other, ffmpeg };

/// Reads Core Audio's AudioChannelLayout, which is the body of AIFF's `CHAN` chunk and of the `chan` of CAF and
/// QuickTime. Empty if it says nothing that is known of so many channels. Discrete channels are all `other`.
std::optional<ChannelLayout> coreAudioLayout(std::string_view body, std::size_t channels,
                                             LayoutWriter writer = LayoutWriter::other);

} // namespace poise
