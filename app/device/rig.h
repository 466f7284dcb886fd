#pragma once

#include "app/device/audio_device.h"
#include "engine/live/recorder.h"
#include "engine/live/take_recorder.h"

#include <chrono>
#include <set>

namespace poise {

struct RigRequest {
    DeviceRequest device;
    std::filesystem::path recording{};   ///< Empty for none.
    std::optional<double> seconds{};     ///< Of audio, after which the rig is `finished`.
    std::filesystem::path takesFolder{}; ///< Where takes of every input go. Empty for none.
    bool recordsTake = false;            ///< A take starts as soon as there is audio.
    bool waitsForDevice = false;         ///< A device that is not there at the start is no error.
};

struct RigStatus {
    DeviceInfo device; ///< Until it has come, this and the next two are what was asked for.
    int sampleRateHz = 0;
    std::size_t blockFrames = 0;
    bool connected = true;
    double seconds = 0.0; ///< Of audio so far.
    double load = 0.0;    ///< The part of its time that the audio thread has lately spent in Poise, from 0 to 1.
    std::size_t dropouts = 0;
    bool recordingFailed = false;

    bool recordsTake = false;     ///< Or it will, as soon as there is audio.
    std::filesystem::path take{}; ///< The folder of the take that is being recorded, or else of the last.
    double takeSeconds = 0.0;
};

/// The link from a show to its hardware, which plays a show through a device and records it, and finds the device again
/// if it goes away.
class Rig final : private AudioClient {
public:
    using Time = std::chrono::steady_clock::time_point;

    /// Starts the audio or the wait for it, or throws an `InputError`. The show must outlive it.
    Rig(Show& show, RigRequest request, Notify notify);

    /// Call it about every 10 ms.
    void service(Time now);

    const RigStatus& status() const noexcept { return status_; }
    bool finished() const noexcept;

    /// Starts a new take unless one is running, or ends it. Throws a `UsageError` if there is no folder for takes.
    void setRecording(bool on);

    /// For the next take.
    void setTakesFolder(const std::filesystem::path& folder) { request_.takesFolder = folder; }

    /// Stops the audio, and completes the recordings. It waits for the disk. The status then stays as it is.
    void stop();

private:
    void connect(std::unique_ptr<AudioDevice> device, Time now);
    void startRecorder(int rateHz);
    void awaitDevice(Time now);
    void tellOfWait(const InputError& cause);
    void followRate(Time now);
    void disconnect();
    void watchRecorder();
    void startTake();
    void watchTakes();
    void process(const AudioBlock& inputs, std::span<float* const> outputs) noexcept override;

    Show& show_;
    RigRequest request_;
    Notify notify_;
    RigStatus status_;
    std::size_t mainSides_;
    std::size_t earlierDropouts_ = 0, samplesSeen_ = 0;
    double secondsLost_ = 0.0;
    Time lastAudio_{}, nextAttempt_{};
    std::set<std::string> warningsGiven_;
    bool hasConnected_ = false, stopped_ = false, recorderFailed_ = false;

    std::atomic<std::size_t> samples_ = 0; ///< Since the device was last started.
    std::atomic<double> load_ = 0.0;
    std::size_t samplesToRecord_ = 0; ///< The audio thread's, while it runs.
    std::optional<Recorder> recorder_;

    /// One for each rate at which takes have been recorded, until its disk has them all.
    std::list<TakeRecorder> takeRecorders_;
    std::atomic<TakeRecorder*> takes_ = nullptr; ///< The last of those, if it is for the present rate.
    std::unique_ptr<AudioDevice> device_;        // Last, so that it stops before the rest is destroyed.
};

} // namespace poise
