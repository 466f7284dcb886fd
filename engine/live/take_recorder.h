#pragma once

#include "engine/live/show.h"
#include "engine/live/take_writer.h"
#include "engine/support/stoppable_thread.h"

#include <list>
#include <mutex>

namespace poise {

struct TakeStatus {
    std::filesystem::path folder{}; ///< Of the newest take, once that has one.
    double seconds = 0.0;
    bool failed = false; ///< A take has ended early, or has a gap.
    std::vector<std::string> news{};
};

struct TakeLimits {
    double bufferSeconds = 8.0; ///< How far the disk may fall behind.

    /// A new take then follows without a break, as Poise reads no file of more than 24 hours.
    double longestSeconds = 23 * 3600.0;
};

/// A recorder of takes: every input of a show as it comes in, its main mix and stream, and its fader moves.
///
/// The audio thread calls `process`, which hands each frame of the core to a thread that writes. One other thread calls
/// the rest. Neither waits for the disk, except in `finish`.
class TakeRecorder {
public:
    /// It is for the show's present core, which runs at this rate.
    TakeRecorder(Show& show, int sampleRateHz, TakeLimits limits = {});

    /// Audio thread. It has the core process a block. No output may be the same memory as an input.
    void process(const AudioBlock& inputs, std::span<float* const> outputs) noexcept;

    /// Starts a take with the next frame, and ends any other there. `seconds` limits its length.
    void start(const std::filesystem::path& takesFolder, std::optional<double> seconds = {});
    void stop() noexcept { wantedTake_ = noTake; }

    /// From `start` until `stop`, or until the take fails.
    bool isRecording() const noexcept { return wantedTake_ != noTake; }

    /// Call it regularly. It also passes any new roles on to the take. Each piece of news is given once.
    TakeStatus poll();

    /// Ends the take, and starts no other. No audio may be running. `isClosed` once the disk has everything.
    void close() noexcept { closing_ = true; }
    bool isClosed() const noexcept { return closed_; }

    /// `close`, and waits.
    void finish() { thread_.stop(); }

private:
    static constexpr unsigned noTake = 0;

    void request(TakeRequest take); ///< Under the lock.

    // The audio thread.
    void beginFrame() noexcept;
    void keep(std::size_t at, std::size_t count) noexcept;

    // The thread that writes.
    void writeUntil(const StoppableThread::StopFlag& stopping) noexcept;
    void writeFrames(std::size_t added);
    void writeRun(std::span<TakeFrame> frames);
    void report();
    void endTake();
    void fail(unsigned take, const std::string& message);
    void awaitEndedTakes(std::chrono::milliseconds patience);

    Show& show_;
    LiveCore& core_;
    TakeLimits limits_;
    TakeFormat format_;

    // A ring. The audio thread fills the frame after the last that was added.
    std::vector<TakeFrame> frames_;
    std::atomic<std::size_t> added_ = 0, written_ = 0;
    std::atomic<unsigned> wantedTake_ = noTake, takeWithGap_ = noTake;
    std::atomic<bool> closing_ = false, closed_ = false;

    // The audio thread's.
    std::vector<const float*> inputs_;
    std::vector<float*> outputs_;
    std::vector<std::size_t> keptOutputs_;
    TakeFrame* filling_ = nullptr;

    // The control thread's.
    unsigned lastTake_ = noTake, gapTold_ = noTake;
    std::size_t revisionSeen_ = 0;

    // For the control thread and the one that writes, which never holds the lock while it uses the disk.
    std::mutex mutex_;
    std::map<unsigned, TakeRequest> requests_;
    TakeStatus status_;

    // Those of the thread that writes.
    unsigned take_ = noTake; ///< It has no writer once it has ended or failed.
    std::optional<TakeWriter> writer_;
    std::list<std::future<void>> endedTakes_;

    StoppableThread thread_; // Last, so that it stops before the rest is destroyed.
};

} // namespace poise
