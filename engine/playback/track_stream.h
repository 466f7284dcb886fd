#pragma once

#include "engine/analysis/features.h"
#include "engine/io/audio_reader.h"
#include "engine/session/session.h"
#include "engine/support/stoppable_thread.h"
#include "models/audio_block.h"

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <utility>

namespace poise {

/// A stream that reads a song's tracks from disk, on a thread of its own, about a second ahead of the audio thread.
class TrackStream {
public:
    static constexpr std::size_t chunkFrames = 2048;

    struct Chunk {
        AudioBuffer lines;     ///< Each side of each track, in order.
        std::size_t seeks = 0; ///< How many there had been when it was read.
        std::size_t firstFrame = 0, frames = 0;
        bool endsSong = false; ///< The next is the song's first.
    };

    /// The caches must outlive it.
    TrackStream(std::vector<Track> tracks, const SongFeatures& song, int sampleRateHz, Caches& caches);

    std::size_t songFrames() const noexcept { return songFrames_; }

    /// On reaching `loopEnd` it goes back to `loopStart`. If they are equal there is no loop.
    void seek(std::size_t frame, std::size_t loopStart, std::size_t loopEnd);

    /// Why it has stopped reading, or empty. It tries again after a seek.
    std::string takeFailure();

    /// Audio thread. Null if the disk is behind. It drops what was read before the last seek.
    const Chunk* front() noexcept;
    void pop() noexcept { popped_.fetch_add(1, std::memory_order_release); }

private:
    struct Course {
        std::size_t frame = 0, loopStart = 0, loopEnd = 0;
    };

    void run(const StoppableThread::StopFlag& stopping);
    void fill(Chunk& chunk, Course& course);

    std::vector<Track> tracks_;
    Caches& caches_;
    std::vector<std::size_t> widths_;
    int sampleRateHz_;
    std::size_t songFrames_;
    std::vector<std::unique_ptr<AudioReader>> readers_; ///< Empty after a jump.
    std::vector<Chunk> ring_;
    std::atomic<std::size_t> pushed_ = 0, popped_ = 0, seeks_ = 0;

    std::mutex mutex_; ///< Never the audio thread's.
    std::condition_variable sought_;
    Course wanted_;
    std::string failure_;
    StoppableThread thread_; // Last, so that it stops before the rest is destroyed.
};

} // namespace poise
