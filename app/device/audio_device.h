#pragma once

#include "engine/session/live_settings.h"
#include "engine/support/errors.h"
#include "models/audio_block.h"

#include <memory>

/// Sound cards, through JACK or ALSA. All of this is for one thread, except `AudioClient`.
namespace poise {

struct DeviceInfo {
    std::string system, name; ///< Such as "JACK" and "system".
    std::size_t inputs = 0, outputs = 0;
    std::string id{}; ///< ALSA's own name for it, such as "hw:CARD=XUSB,DEV=0".

    // Known once an ALSA device is open.
    std::string card{};       ///< What is behind that id.
    std::string playbackId{}; ///< Where its outputs are.

    std::string fullName() const { return system.empty() ? name : system + ':' + name; }
};

/// The refusal of a device that is there, so that waiting for it would not help.
class UnsuitableDevice : public InputError {
public:
    using InputError::InputError;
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

enum class Direction { capture, playback };

struct DeviceRequest {
    std::string name{};            ///< As `chooseDevice` takes it. Empty for the first.
    int sampleRateHz = 48000;      ///< A card gives the nearest that it has, and JACK has its own.
    std::size_t blockFrames = 128; ///< Likewise.
    Sockets inputs{}, outputs{};   ///< What is written to an output of 0 goes nowhere.

    Direction direction() const noexcept { return inputs.empty() ? Direction::playback : Direction::capture; }
};

/// An audio device that is open.
class AudioDevice {
public:
    /// Throws an `InputError` if it is not there or is busy, and an `UnsuitableDevice` if it lacks a socket.
    static std::unique_ptr<AudioDevice> open(const DeviceRequest& request);

    /// The same for a device that was open before. It never takes another card, whose inputs would be other
    /// microphones.
    static std::unique_ptr<AudioDevice> reopen(const DeviceInfo& earlier, const DeviceRequest& request);

    /// No callback is running once this returns.
    virtual ~AudioDevice() = default;

    virtual const DeviceInfo& info() const noexcept = 0;
    virtual int sampleRateHz() const noexcept = 0;
    virtual std::size_t blockFrames() const noexcept = 0;
    virtual std::size_t dropouts() const noexcept = 0;

    /// The client must outlive this.
    virtual void start(AudioClient& client) = 0;

    /// A server may change its rate at any time. If it has, this stops calling the client and returns true.
    /// `sampleRateHz` then gives the new rate, and `start` goes on.
    virtual bool stopIfRateChanged() { return false; }

    /// What the user should know about it, once it has started.
    virtual std::vector<std::string> warnings() const { return {}; }

protected:
    /// Throws an `UnsuitableDevice` if the device lacks a socket.
    static void requireSockets(const DeviceInfo& info, const DeviceRequest& request);
};

} // namespace poise
