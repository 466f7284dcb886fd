#include "models/channel_layout.h"

#include <algorithm>
#include <array>
#include <bit>
#include <numbers>

namespace poise {

using enum Speaker;

ChannelLayout defaultLayout(std::size_t channels) {
    switch (channels) {
    case 1: return {centre};
    case 2: return {left, right};
    case 3: return {left, right, centre};
    case 4: return {left, right, leftSurround, rightSurround};
    case 5: return {left, right, centre, leftSurround, rightSurround};
    case 6: return {left, right, centre, lfe, leftSurround, rightSurround};
    case 7: return {left, right, centre, lfe, other, leftSurround, rightSurround};
    case 8: return {left, right, centre, lfe, leftBack, rightBack, leftSurround, rightSurround};
    default: break;
    }
    ChannelLayout unknown(channels, other);
    return unknown;
}

ChannelLayout layoutFromMask(std::uint64_t mask, std::size_t channels) {
    // One or two channels are mono or stereo, whatever the mask: the LFE file of a split set is still a sound.
    if (channels <= 2 || static_cast<std::size_t>(std::popcount(mask)) != channels) return defaultLayout(channels);

    constexpr std::array byBit{left, right, centre, lfe,          leftBack,     rightBack,
                               left, right, other,  leftSurround, rightSurround};
    ChannelLayout layout;
    for (; mask != 0; mask &= mask - 1) {
        const auto bit = static_cast<std::size_t>(std::countr_zero(mask));
        layout.push_back(bit < byBit.size() ? byBit[bit] : other);
    }
    return withLoneBacksAsSurrounds(layout);
}

ChannelLayout withLoneBacksAsSurrounds(ChannelLayout layout) {
    if (std::ranges::count(layout, leftSurround) == 0) {
        std::ranges::replace(layout, leftBack, leftSurround);
        std::ranges::replace(layout, rightBack, rightSurround);
    }
    return layout;
}

std::array<float, 2> downmixGains(Speaker speaker) noexcept {
    constexpr float halfPower = std::numbers::sqrt2_v<float> / 2.0F;
    switch (speaker) {
    case left: return {1.0F, 0.0F};
    case right: return {0.0F, 1.0F};
    case lfe: return {0.0F, 0.0F};
    case leftSurround:
    case leftBack: return {halfPower, 0.0F};
    case rightSurround:
    case rightBack: return {0.0F, halfPower};
    default: return {halfPower, halfPower};
    }
}

} // namespace poise
