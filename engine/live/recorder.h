#pragma once

#include "engine/io/audio_writer.h"
#include "engine/live/audio_ring.h"
#include "engine/support/stoppable_thread.h"

#include <atomic>

namespace poise {

/// A recorder that records from the audio thread to a 24-bit WAV file, which is complete and playable at every moment:
/// a kill or a crash costs the last tenth of a second.
class Recorder {
public:
    /// Throws a `UsageError` unless the name is empty or that of a WAV file.
    static void checkName(const std::filesystem::path& path);

    /// The file takes its name at once, so add it to an `OutputGuard` first.
    Recorder(const std::filesystem::path& path, int sampleRateHz, std::size_t channels);

    int sampleRateHz() const noexcept { return sampleRateHz_; }

    /// Audio thread. If the disk is seconds behind, the block is dropped and counted.
    void add(const AudioBlock& block) noexcept;

    std::size_t droppedSamples() const noexcept { return dropped_.load(std::memory_order_relaxed); }

    /// Why it has stopped writing, or empty.
    std::string failure() const { return failed_.load(std::memory_order_acquire) ? failure_ : std::string(); }

    /// Writes what is left. No audio may be running.
    void finish() { thread_.stop(); }

private:
    void writeUntil(const StoppableThread::StopFlag& stopping) noexcept;
    void writeWhatIsReady();

    int sampleRateHz_;

    AudioWriter writer_;
    AudioRing ring_;
    std::atomic<std::size_t> dropped_ = 0;
    std::string failure_;
    std::atomic<bool> failed_ = false;
    StoppableThread thread_; // Last, so that it stops before the rest is destroyed.
};

} // namespace poise
