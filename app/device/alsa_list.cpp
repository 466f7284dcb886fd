#include "app/device/alsa_list.h"

#include "app/device/alsa_pcm.h"

#include <fmt/format.h>

namespace poise {
namespace {

std::string hintText(const void* hint, const char* field) {
    const std::unique_ptr<char, decltype(&std::free)> text(snd_device_name_get_hint(hint, field), std::free);
    return text ? text.get() : "";
}

bool isWorthListing(const std::string& id, const std::string& onlyFor, Direction direction) {
    const auto startsId = [&id](const char* start) { return id.starts_with(start); };
    if (id.empty() || id == "null" || std::ranges::any_of(std::array{"default:", "sysdefault:", "plughw:"}, startsId))
        return false;
    // dmix only plays and dsnoop only captures, though ALSA's hints may not say so.
    return direction == Direction::capture ? onlyFor != "Output" && !startsId("dmix")
                                           : onlyFor != "Input" && !startsId("dsnoop");
}

/// Named by their descriptions, as `arecord -L` and `aplay -L` print them, on one line.
std::vector<DeviceInfo> hintedDevices(Direction direction) {
    void** hints = nullptr;
    if (snd_device_name_hint(-1, "pcm", &hints) < 0) return {};
    std::vector<DeviceInfo> devices;
    for (void** hint = hints; *hint; ++hint) {
        const std::string id = hintText(*hint, "NAME");
        if (!isWorthListing(id, hintText(*hint, "IOID"), direction)) continue;
        std::string name = hintText(*hint, "DESC");
        for (std::size_t at = name.find('\n'); at != std::string::npos; at = name.find('\n')) name.replace(at, 1, "; ");
        devices.push_back({.system = alsaSystem, .name = name.empty() ? id : name, .id = id});
    }
    snd_device_name_free_hint(hints);
    return devices;
}

/// Zero if it cannot be opened.
std::size_t alsaChannelCount(const std::string& id, Direction direction) {
    try {
        return AlsaPcm(id, direction).mostChannels();
    } catch (const InputError&) {
        return 0;
    }
}

/// A device that works may have no hint, and then it gets `name`.
void putFirst(std::vector<DeviceInfo>& devices, const std::string& id, const std::string& name, Direction direction) {
    const auto listed = std::ranges::find(devices, id, &DeviceInfo::id);
    if (listed != devices.end())
        std::rotate(devices.begin(), listed, listed + 1);
    else if (alsaChannelCount(id, direction) > 0)
        devices.insert(devices.begin(), {.system = alsaSystem, .name = name, .id = id});
}

/// Two cards of one make become "Name (1)" and "Name (2)".
void numberDuplicates(std::vector<DeviceInfo>& devices) {
    const std::vector<DeviceInfo> plain = devices;
    for (auto own = plain.begin(); DeviceInfo & device : devices) {
        const auto place = std::ranges::count(plain.begin(), ++own, device.name, &DeviceInfo::name);
        if (std::ranges::count(plain, device.name, &DeviceInfo::name) > 1) device.name += fmt::format(" ({})", place);
    }
}

void ignoreAlsaError(const char*, int, const char*, int, const char*, ...) {}

} // namespace

void silenceAlsa() {
    snd_lib_error_set_handler(ignoreAlsaError);
}

void reloadAlsa() {
    snd_config_update_free_global();
}

std::vector<DeviceInfo> alsaDevices(Direction direction) {
    reloadAlsa();
    const bool capture = direction == Direction::capture;
    std::vector<DeviceInfo> devices = hintedDevices(direction);
    putFirst(devices, "pulse", capture ? "Pulseaudio input" : "Pulseaudio output", direction);
    putFirst(devices, "default", capture ? "Default ALSA Input" : "Default ALSA Output", direction);
    numberDuplicates(devices);
    return devices;
}

DeviceInfo withAlsaChannelCounts(DeviceInfo device) {
    device.inputs = alsaChannelCount(device.id, Direction::capture);
    device.outputs = alsaChannelCount(alsaPlaybackIdFor(device.id), Direction::playback);
    return device;
}

bool isAlsaId(const std::string& id) {
    snd_config_t* all = nullptr;
    // The null device has no clock, so the audio thread would never rest.
    if (id.empty() || id == "null" || snd_config_update_ref(&all) < 0) return false;
    snd_config_t* definition = nullptr;
    const bool found = snd_config_search_definition(all, "pcm", id.c_str(), &definition) >= 0;
    if (found) snd_config_delete(definition);
    snd_config_unref(all);
    return found;
}

std::string alsaPlaybackIdFor(const std::string& id) {
    if (AlsaPcm::exists(id, Direction::playback)) return id;
    const std::vector<DeviceInfo> players = alsaDevices(Direction::playback);
    return players.empty() ? id : players.front().id;
}

} // namespace poise
