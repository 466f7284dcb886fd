#pragma once

#include "app/device/audio_device.h"

/// The devices that ALSA knows, and their names.
namespace poise {

inline constexpr const char* alsaSystem = "ALSA";

/// ALSA prints several lines for each device that it cannot open.
void silenceAlsa();

/// Makes ALSA read its configuration again, which it must to know a card that has just been plugged in.
void reloadAlsa();

/// The default first. They have no counts of channels, as those take opening each device.
std::vector<DeviceInfo> alsaDevices(Direction direction);

/// A device that is busy has none.
DeviceInfo withAlsaChannelCounts(DeviceInfo device);

/// Whether ALSA can resolve this id, listed or not. Its card may still be missing.
bool isAlsaId(const std::string& id);

/// Where the outputs of a device are: on itself, or on the default device if it can only capture.
std::string alsaPlaybackIdFor(const std::string& id);

} // namespace poise
