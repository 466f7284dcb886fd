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
    case 4: return {left, right, leftRearSurround, rightRearSurround};
    case 5: return {left, right, centre, leftSurround, rightSurround};
    case 6: return {left, right, centre, lfe, leftSurround, rightSurround};
    case 7: return {left, right, centre, lfe, backCentre, leftSurround, rightSurround};
    case 8: return {left, right, centre, lfe, leftBack, rightBack, leftSurround, rightSurround};
    default: break;
    }
    ChannelLayout unknown(channels, other);
    return unknown;
}

std::optional<ChannelLayout> layoutFromMask(std::uint64_t mask, std::size_t channels) {
    if (static_cast<std::size_t>(std::popcount(mask)) != channels) return std::nullopt;
    ChannelLayout layout;
    for (; mask != 0; mask &= mask - 1) {
        const int bit = std::countr_zero(mask);
        layout.push_back(bit <= static_cast<int>(topBackRight) ? static_cast<Speaker>(bit) : other);
    }
    return withLoneBacksAsSurrounds(layout);
}

std::optional<unsigned> maskBitOf(Speaker speaker) noexcept {
    if (speaker == leftRearSurround) speaker = leftBack;
    if (speaker == rightRearSurround) speaker = rightBack;
    return speaker <= topBackRight ? std::optional(static_cast<unsigned>(speaker)) : std::nullopt;
}

ChannelLayout withLoneBacksAsSurrounds(ChannelLayout layout) {
    if (std::ranges::count(layout, leftSurround) == 0) {
        std::ranges::replace(layout, leftBack, leftRearSurround);
        std::ranges::replace(layout, rightBack, rightRearSurround);
    }
    return layout;
}

ChannelLayout ambisonicLayout(Ambisonics format, std::size_t channels) {
    ChannelLayout layout{ambisonicW, ambisonicY, ambisonicZ, ambisonicX};
    if (format == Ambisonics::furseMalham) layout = {fumaW, ambisonicX, ambisonicY, ambisonicZ};
    layout.resize(channels, ambisonicHigher);
    return layout;
}

std::array<float, 2> downmixGains(Speaker speaker) noexcept {
    constexpr float halfPower = std::numbers::sqrt2_v<float> / 2.0F;
    switch (speaker) {
    case left:
    case leftOfCentre: return {1.0F, 0.0F};
    case right:
    case rightOfCentre: return {0.0F, 1.0F};
    case leftSurround:
    case leftRearSurround:
    case leftBack:
    case topLeft:
    case topBackLeft: return {halfPower, 0.0F};
    case rightSurround:
    case rightRearSurround:
    case rightBack:
    case topRight:
    case topBackRight: return {0.0F, halfPower};
    case fumaW: return {1.0F, 1.0F};
    case ambisonicY: return {halfPower, -halfPower};
    case lfe:
    case ambisonicX:
    case ambisonicZ:
    case ambisonicHigher: return {0.0F, 0.0F};
    default: return {halfPower, halfPower};
    }
}

} // namespace poise
