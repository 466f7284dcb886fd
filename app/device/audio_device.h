#pragma once

#include "engine/session/live_settings.h"
#include "models/audio_block.h"

#include <memory>

/// Sound cards, through JUCE. All of this is for one thread, except `AudioClient`.
namespace poise {

struct DeviceInfo {
    std::string system, name; ///< Such as "JACK" and "system".
    std::size_t inputs = 0, outputs = 0;

    std::string fullName() const { return system + ':' + name; }
};

/// The audio drivers, of which one instance must exist while anything else here is used.
class AudioSystem {
public:
    AudioSystem();
    AudioSystem(const AudioSystem&) = delete;
    AudioSystem& operator=(const AudioSystem&) = delete;
    ~AudioSystem();

    /// Those that have inputs, JACK's first.
    static std::vector<DeviceInfo> devices();

    /// Lets devices act on news, such as a new JACK connection. It returns within a few milliseconds. A program with a
    /// window has a message loop, and need not call it.
    static void dispatch();

private:
    struct Messages;
    std::unique_ptr<Messages> messages_;
};

/// The interface that a device calls for each block.
class AudioClient {
public:
    /// Audio thread. It gets the sockets that were asked for, in that order, and must fill every output.
    virtual void process(const AudioBlock& inputs, std::span<float* const> outputs) noexcept = 0;

protected:
    ~AudioClient() = default;
};

struct DeviceRequest {
    std::string name{};            ///< A full name, a system or a device, in any letter case. Empty for the first.
    int sampleRateHz = 48000;      ///< JACK has its own.
    std::size_t blockFrames = 128; ///< Likewise.
    Sockets inputs{}, outputs{};   ///< What is written to an output of 0 goes nowhere.
};

/// An audio device that is open.
class AudioDevice {
public:
    /// Throws an `InputError` if it is not there, is busy, or lacks a socket.
    static std::unique_ptr<AudioDevice> open(const DeviceRequest& request);

    /// No callback is running once this returns.
    virtual ~AudioDevice() = default;

    virtual const DeviceInfo& info() const noexcept = 0;
    virtual int sampleRateHz() const noexcept = 0;
    virtual std::size_t blockFrames() const noexcept = 0;
    virtual std::size_t dropouts() const noexcept = 0;

    /// The client must outlive this.
    virtual void start(AudioClient& client) = 0;
};

} // namespace poise
