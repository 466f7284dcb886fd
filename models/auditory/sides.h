#pragma once

#include "models/audio_block.h"
#include "models/channel_layout.h"
#include "models/dsp/vector_ops.h"

/// How a track's channels reach the left and the right of a listener.
namespace poise {

inline std::size_t sidesOf(const ChannelLayout& layout) noexcept {
    return std::min<std::size_t>(layout.size(), 2);
}

struct ChannelGain {
    std::size_t channel;
    float gain;
};

/// For a track whose channels start at `firstChannel` in a block.
inline std::vector<ChannelGain> channelsOfSide(const ChannelLayout& layout, std::size_t side,
                                               std::size_t firstChannel) {
    std::vector<ChannelGain> channels;
    for (std::size_t c = 0; c < layout.size(); ++c)
        if (const float gain = layout.size() == 1 ? 1.0F : downmixGains(layout[c])[side]; gain != 0.0F)
            channels.push_back({firstChannel + c, gain});
    return channels;
}

/// Their sum, from frame `first`. A fault must neither overflow a model's powers nor spread, so it counts as silence.
inline void gatherSide(std::span<const ChannelGain> channels, const AudioBlock& block, std::size_t first,
                       std::span<float> out) noexcept {
    std::ranges::fill(out, 0.0F);
    for (const auto& [channel, gain] : channels) addScaled(block[channel].subspan(first, out.size()), gain, out.data());
    copySane(out, 0.0F, out.data());
}

} // namespace poise
