#include "app/device/device_choice.h"

#include "app/device/alsa_list.h"
#include "app/device/jack_device.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise {
namespace {

/// What the user typed, such as "alsa:x-usb", in its two parts. Either may be empty.
struct DeviceQuery {
    std::string system, text;

    explicit DeviceQuery(const std::string& wanted) : text(wanted) {
        const std::string head = wanted.substr(0, wanted.find(':'));
        for (const char* known : {jackSystem, alsaSystem}) {
            if (asciiLower(head) != asciiLower(known)) continue;
            system = known;
            text.erase(0, head.size() + 1);
        }
    }

    bool allows(std::string_view other) const { return system.empty() || system == other; }
    bool is(const std::string& name) const { return foldedText(name) == foldedText(text); }
    bool isPartOf(const std::string& name) const {
        return foldedText(name).find(foldedText(text)) != std::string::npos;
    }
};

/// "XUSB" of "front:CARD=XUSB,DEV=0".
std::string cardInId(const std::string& id) {
    for (const std::string& part : splitAt(":,", id))
        if (part.starts_with("CARD=")) return part.substr(part.find('=') + 1);
    return {};
}

/// ALSA lists one card several times, for each way of reaching it. The direct way has all of its channels.
void keepDirectWays(std::vector<DeviceInfo>& devices) {
    const auto isDirect = [](const DeviceInfo& device) { return device.id.starts_with("hw:"); };
    std::vector<std::string> cards;
    for (const DeviceInfo& device : devices)
        if (isDirect(device)) cards.push_back(cardInId(device.id));
    std::erase_if(devices, [&](const DeviceInfo& device) {
        return !isDirect(device) && std::ranges::count(cards, cardInId(device.id)) > 0;
    });
}

std::optional<DeviceInfo> deviceWithPart(const DeviceQuery& query, std::vector<DeviceInfo> devices) {
    std::erase_if(devices, [&query](const DeviceInfo& device) { return !query.isPartOf(device.name); });
    keepDirectWays(devices);
    if (devices.empty()) return std::nullopt;
    if (devices.size() == 1) return devices.front();
    std::vector<std::string> candidates;
    candidates.reserve(devices.size());
    for (const DeviceInfo& device : devices)
        candidates.push_back(device.fullName() + (device.id.empty() ? "" : " (" + device.id + ")"));
    throw UnsuitableDevice(fmt::format("\"{}\" fits {} audio devices; give more of the name of one of these: {}",
                                       query.text, devices.size(), fmt::join(candidates, "; ")));
}

} // namespace

DeviceInfo chooseDevice(const std::string& wanted, Direction direction) {
    const DeviceQuery query(wanted);
    const auto isMeant = [&query](const DeviceInfo& device) {
        return query.text.empty() || query.is(device.name) || query.is(device.id);
    };
    std::vector<DeviceInfo> devices;
    for (const std::string_view system : {jackSystem, alsaSystem}) {
        if (!query.allows(system)) continue;
        for (const DeviceInfo& device : system == jackSystem ? jackDevices(direction) : alsaDevices(direction)) {
            if (isMeant(device)) return device;
            devices.push_back(device);
        }
    }
    if (wanted.empty())
        throw InputError(fmt::format("there is no audio {}: no JACK server is running, and ALSA has no free device",
                                     direction == Direction::playback ? "output" : "input"));
    if (const auto device = deviceWithPart(query, devices)) return *device;
    if (query.allows(alsaSystem) && isAlsaId(query.text))
        return {.system = alsaSystem, .name = query.text, .id = query.text};
    const bool lacksJack = query.system == jackSystem && devices.empty();
    throw InputError(fmt::format("there is no audio device \"{}\"; {}", wanted,
                                 lacksJack ? "start a JACK server first" : "see poise live --list-devices"));
}

} // namespace poise
