#pragma once

#include "app/device/audio_device.h"

namespace poise {

/// The device that a user means, in any letter case. The first of these that fits decides:
///
/// 1. nothing, or a system, which means its first device;
/// 2. a whole name or a listed ALSA id, with or without its system in front;
/// 3. a part of a name;
/// 4. any other id that ALSA can resolve, such as "hw:1".
///
/// Throws an `InputError` if none fits, and an `UnsuitableDevice` if a part fits several devices.
DeviceInfo chooseDevice(const std::string& wanted, Direction direction);

} // namespace poise
