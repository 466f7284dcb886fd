#pragma once

#include "app/device/audio_device.h"

/// The clients of a JACK server, or of PipeWire in its place, as devices.
namespace poise {

inline constexpr const char* jackSystem = "JACK";

/// libjack prints five lines each time that it finds no server.
void silenceJack();

/// Those that have sockets in this direction, "system" first. Monitor and MIDI ports are not sockets.
std::vector<DeviceInfo> jackDevices(Direction direction);

/// Throws an `InputError` if it is not there, or lacks a socket.
std::unique_ptr<AudioDevice> openJackDevice(const std::string& name, const DeviceRequest& request);

} // namespace poise
