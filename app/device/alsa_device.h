#pragma once

#include "app/device/audio_device.h"

namespace poise {

/// Opens a device by its `id`, through ALSA's own library: JUCE's driver hides the rate that it got, and every dropout.
///
/// Throws an `InputError` if the device is not there, is busy or lacks a socket, or if it has a `card` and the id now
/// leads to another.
std::unique_ptr<AudioDevice> openAlsaDevice(const DeviceInfo& device, const DeviceRequest& request);

} // namespace poise
