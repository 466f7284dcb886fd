#pragma once

#include "app/remote/desk_settings.h"

namespace poise {

/// What the USB input with a channel's number carries.
enum class UsbFeed {
    channel,    ///< The channel before its fader, or the socket that feeds it.
    afterFader, ///< The channel, with Poise's own moves in it.
    other,
    unknown,
};

UsbFeed usbFeedOf(DeskSettings& settings, std::size_t channel);

} // namespace poise
