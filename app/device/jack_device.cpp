#include "app/device/jack_device.h"

#include "engine/support/system.h"

#include <dlfcn.h>
#include <fmt/format.h>
#include <jack/jack.h>
#include <juce_audio_devices/juce_audio_devices.h>

#include <atomic>
#include <tuple>

namespace poise {
namespace {

/// Null if libjack is not installed.
template <class Function>
Function* jackFunction(const char* name) {
    static void* const library = os::loadLibrary("jack", 0);
    return library ? reinterpret_cast<Function*>(::dlsym(library, name)) : nullptr;
}

/// The audio ports of the server's clients. JUCE takes every port for a socket, whatever it carries.
class JackPorts {
public:
    JackPorts() {
        auto* open = jackFunction<decltype(jack_client_open)>("jack_client_open");
        jack_status_t status{};
        jack_client_t* client = open ? open("poise-scan", JackNoStartServer, &status) : nullptr;
        if (!client) return;
        sources_ = namesOf(client, JackPortIsOutput);
        sinks_ = namesOf(client, JackPortIsInput);
        jackFunction<decltype(jack_client_close)>("jack_client_close")(client);
        // A monitor port carries what its card plays, so mixing it would feed the mix back into itself.
        std::erase_if(sources_, [](const std::string& port) { return port.find(":monitor_") != std::string::npos; });
    }

    /// "system" first.
    std::vector<std::string> clients(Direction direction) const {
        std::vector<std::string> names;
        for (const std::string& port : ports(direction)) {
            const std::string name = clientOf(port);
            if (name != JUCE_JACK_CLIENT_NAME && std::ranges::count(names, name) == 0)
                names.insert(name == "system" ? names.begin() : names.end(), name);
        }
        return names;
    }

    /// Without the client's name.
    std::vector<std::string> socketsOf(const std::string& client, Direction direction) const {
        std::vector<std::string> names;
        for (const std::string& port : ports(direction))
            if (clientOf(port) == client) names.push_back(port.substr(client.size() + 1));
        return names;
    }

    /// A program that only plays, such as a file player, is heard through the default output.
    std::string playerFor(const std::string& client) const {
        const std::vector<std::string> all = clients(Direction::playback);
        return all.empty() || std::ranges::count(all, client) > 0 ? client : all.front();
    }

    DeviceInfo infoOf(const std::string& client) const {
        return {jackSystem, client, socketsOf(client, Direction::capture).size(),
                socketsOf(playerFor(client), Direction::playback).size()};
    }

private:
    static std::string clientOf(const std::string& port) { return port.substr(0, port.find(':')); }

    static std::vector<std::string> namesOf(jack_client_t* client, JackPortFlags flags) {
        const char** found =
            jackFunction<decltype(jack_get_ports)>("jack_get_ports")(client, nullptr, JACK_DEFAULT_AUDIO_TYPE, flags);
        if (!found) return {};
        std::vector<std::string> names;
        for (const char** name = found; *name; ++name) names.emplace_back(*name);
        jackFunction<decltype(jack_free)>("jack_free")(found);
        return names;
    }

    const std::vector<std::string>& ports(Direction direction) const {
        return direction == Direction::capture ? sources_ : sinks_;
    }

    std::vector<std::string> sources_, sinks_;
};

/// JUCE's number for the port of each socket, or -1.
std::vector<int> channelsOf(const Sockets& sockets, const std::vector<std::string>& ports,
                            const juce::StringArray& channelNames) {
    std::vector<int> channels;
    for (const std::size_t socket : sockets)
        channels.push_back(socket == 0 ? -1 : channelNames.indexOf(juce::String(ports[socket - 1])));
    return channels;
}

juce::BigInteger bitsOf(const std::vector<int>& channels) {
    juce::BigInteger bits;
    for (const int channel : channels)
        if (channel >= 0) bits.setBit(channel);
    return bits;
}

/// A callback gets only the channels that are active, which changes with every connection. This gives each channel's
/// place among them, or -1.
std::vector<int> placesOf(const std::vector<int>& channels, const juce::BigInteger& active) {
    std::vector<int> places(channels.size());
    std::ranges::transform(channels, places.begin(), [&active](int bit) {
        return bit >= 0 && active[bit] ? active.getBitRange(0, bit).countNumberOfSetBits() : -1;
    });
    return places;
}

class JackDevice final : public AudioDevice, private juce::AudioIODeviceCallback {
public:
    JackDevice(const std::string& name, const DeviceRequest& request)
        : inputs_(request.inputs.size()), outputs_(request.outputs.size()), spare_(outputs_.size() + 1, mostFrames),
          type_(juce::AudioIODeviceType::createAudioIODeviceType_JACK()) {
        const JackPorts ports;
        info_ = ports.infoOf(name);
        requireSockets(info_, request);
        const std::string player = ports.playerFor(name);
        type_->scanForDevices();
        device_.reset(type_->createDevice(player, request.inputs.empty() ? "" : name));
        if (!device_) throw InputError(fmt::format("cannot open {}", info_.fullName()));

        inputChannels_ =
            channelsOf(request.inputs, ports.socketsOf(name, Direction::capture), device_->getInputChannelNames());
        outputChannels_ =
            channelsOf(request.outputs, ports.socketsOf(player, Direction::playback), device_->getOutputChannelNames());
        const juce::String error = device_->open(bitsOf(inputChannels_), bitsOf(outputChannels_), 0.0, 0);
        sampleRateHz_ = serverRateHz();
        if (error.isNotEmpty() || sampleRateHz_ <= 0)
            throw InputError(fmt::format("cannot open {} ({})", info_.fullName(), error.toStdString()));
        blockFrames_ = static_cast<std::size_t>(device_->getCurrentBufferSizeSamples());
        // The default is no wish of the user's.
        if (request.sampleRateHz != sampleRateHz_ && request.sampleRateHz != DeviceRequest{}.sampleRateHz)
            warnings_.push_back(fmt::format("{} runs at {} Hz, not {} Hz; the JACK server sets the rate",
                                            info_.fullName(), sampleRateHz_, request.sampleRateHz));
    }

    /// A lost device closes on a thread of its own, so only the load orders its last block before what is freed next.
    ~JackDevice() override {
        device_.reset();
        std::ignore = blocksDone_.load(std::memory_order_acquire);
    }

    const DeviceInfo& info() const noexcept override { return info_; }
    int sampleRateHz() const noexcept override { return sampleRateHz_; }
    std::size_t blockFrames() const noexcept override { return blockFrames_.load(std::memory_order_relaxed); }
    std::size_t dropouts() const noexcept override {
        return static_cast<std::size_t>(std::max(0, device_->getXRunCount()));
    }
    std::vector<std::string> warnings() const override { return warnings_; }

    void start(AudioClient& client) override {
        client_ = &client;
        device_->start(this);
    }

    bool stopIfRateChanged() override {
        const int rateHz = serverRateHz();
        if (rateHz <= 0 || rateHz == sampleRateHz_) return false;
        device_->stop();
        sampleRateHz_ = rateHz;
        return true;
    }

private:
    static constexpr std::size_t mostFrames = 1024;

    /// Zero once the server has gone.
    int serverRateHz() { return static_cast<int>(std::lround(device_->getCurrentSampleRate())); }

    void audioDeviceAboutToStart(juce::AudioIODevice* device) override {
        inputPlaces_ = placesOf(inputChannels_, device->getActiveInputChannels());
        outputPlaces_ = placesOf(outputChannels_, device->getActiveOutputChannels());
    }
    void audioDeviceStopped() override {}

    void audioDeviceIOCallbackWithContext(const float* const* in, int inCount, float* const* out, int outCount,
                                          int samples, const juce::AudioIODeviceCallbackContext&) override {
        const auto frames = static_cast<std::size_t>(samples);
        const float* silence = spare_[outputs_.size()];
        for (int i = 0; i < outCount; ++i) std::fill_n(out[i], frames, 0.0F);
        for (std::size_t done = 0; done < frames; done += mostFrames) {
            for (std::size_t i = 0; i < inputs_.size(); ++i)
                inputs_[i] = inputPlaces_[i] >= 0 && inputPlaces_[i] < inCount ? in[inputPlaces_[i]] + done : silence;
            for (std::size_t i = 0; i < outputs_.size(); ++i)
                outputs_[i] =
                    outputPlaces_[i] >= 0 && outputPlaces_[i] < outCount ? out[outputPlaces_[i]] + done : spare_[i];
            client_->process({inputs_, std::min(frames - done, mostFrames)}, outputs_);
        }
        blockFrames_.store(frames, std::memory_order_relaxed);
        blocksDone_.fetch_add(1, std::memory_order_release);
    }

    DeviceInfo info_;
    int sampleRateHz_ = 0;
    std::vector<std::string> warnings_;
    AudioClient* client_ = nullptr;
    std::vector<int> inputChannels_, outputChannels_, inputPlaces_, outputPlaces_;
    std::vector<const float*> inputs_;
    std::vector<float*> outputs_;
    AudioBuffer spare_;
    std::atomic<std::size_t> blockFrames_ = 0, blocksDone_ = 0;
    std::unique_ptr<juce::AudioIODeviceType> type_;
    std::unique_ptr<juce::AudioIODevice> device_;
};

} // namespace

void silenceJack() {
    for (const char* name : {"jack_set_error_function", "jack_set_info_function"})
        if (auto* set = jackFunction<decltype(jack_set_error_function)>(name)) set([](const char*) {});
}

std::vector<DeviceInfo> jackDevices(Direction direction) {
    const JackPorts ports;
    std::vector<DeviceInfo> devices;
    for (const std::string& client : ports.clients(direction)) devices.push_back(ports.infoOf(client));
    return devices;
}

std::unique_ptr<AudioDevice> openJackDevice(const std::string& name, const DeviceRequest& request) {
    return std::make_unique<JackDevice>(name, request);
}

} // namespace poise
