#include "app/device/audio_device.h"

#include "app/device/alsa_device.h"
#include "app/device/alsa_list.h"
#include "app/device/device_choice.h"
#include "app/device/jack_device.h"

#include <fmt/format.h>
#include <juce_events/juce_events.h>

namespace poise {
namespace {

std::unique_ptr<AudioDevice> openChosen(const DeviceInfo& device, const DeviceRequest& request) {
    return device.system == jackSystem ? openJackDevice(device.name, request) : openAlsaDevice(device, request);
}

} // namespace

struct AudioSystem::Messages {
    juce::ScopedJuceInitialiser_GUI queue; // Despite its name, that is all that it is.
};

AudioSystem::AudioSystem() : messages_(std::make_unique<Messages>()) {
    silenceJack();
    silenceAlsa();
}

AudioSystem::~AudioSystem() = default;

void AudioSystem::dispatch() {
    juce::MessageManager::getInstance()->runDispatchLoopUntil(0);
}

std::vector<DeviceInfo> AudioSystem::devices() {
    std::vector<DeviceInfo> all = jackDevices(Direction::capture);
    for (const DeviceInfo& device : alsaDevices(Direction::capture)) all.push_back(withAlsaChannelCounts(device));
    return all;
}

std::unique_ptr<AudioDevice> AudioDevice::open(const DeviceRequest& request) {
    return openChosen(chooseDevice(request.name, request.direction()), request);
}

std::unique_ptr<AudioDevice> AudioDevice::reopen(const DeviceInfo& earlier, const DeviceRequest& request) {
    return openChosen(earlier, request);
}

void AudioDevice::requireSockets(const DeviceInfo& info, const DeviceRequest& request) {
    const auto require = [&info](const Sockets& sockets, std::size_t available, std::string_view kind) {
        for (const std::size_t socket : sockets)
            if (socket > available)
                throw UnsuitableDevice(
                    fmt::format("{} has {} {}s, so there is no {} {}", info.fullName(), available, kind, kind, socket));
    };
    require(request.inputs, info.inputs, "input");
    require(request.outputs, info.outputs, "output");
}

} // namespace poise
