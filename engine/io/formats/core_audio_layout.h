#pragma once

#include "models/channel_layout.h"

#include <string_view>

namespace poise {

/// Reads Core Audio's AudioChannelLayout, which is the body of AIFF's `CHAN` chunk and of the `chan` of CAF and
/// QuickTime. Empty if it says nothing that is known of so many channels. Discrete channels are all `other`.
std::optional<ChannelLayout> coreAudioLayout(std::string_view body, std::size_t channels);

} // namespace poise
