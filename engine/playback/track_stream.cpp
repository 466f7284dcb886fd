#include "engine/playback/track_stream.h"

#include "engine/io/reader_adapters.h"
#include "engine/support/errors.h"
#include "engine/tracks/track_reader.h"

#include <numeric>

namespace poise {

TrackStream::TrackStream(std::vector<Track> tracks, const SongFeatures& song, int sampleRateHz, Caches& caches)
    : tracks_(std::move(tracks)), caches_(caches), sampleRateHz_(sampleRateHz),
      songFrames_(song.samples * static_cast<std::size_t>(sampleRateHz) / static_cast<std::size_t>(song.sampleRateHz)) {
    for (const TrackFeatures& track : song.tracks) widths_.push_back(track.channels);
    while (ring_.size() * chunkFrames < static_cast<std::size_t>(sampleRateHz))
        ring_.push_back({AudioBuffer(std::reduce(widths_.begin(), widths_.end()), chunkFrames)});
    thread_.start([this](const auto& stopping) { run(stopping); }, [this] { sought_.notify_one(); });
}

void TrackStream::seek(std::size_t frame, std::size_t loopStart, std::size_t loopEnd) {
    const std::scoped_lock lock(mutex_);
    wanted_ = {std::min(frame, songFrames_), std::min(loopStart, songFrames_), std::min(loopEnd, songFrames_)};
    ++seeks_;
    sought_.notify_one();
}

std::string TrackStream::takeFailure() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(failure_, {});
}

const TrackStream::Chunk* TrackStream::front() noexcept {
    for (; popped_.load(std::memory_order_relaxed) < pushed_.load(std::memory_order_acquire); pop()) {
        const Chunk& chunk = ring_[popped_.load(std::memory_order_relaxed) % ring_.size()];
        if (chunk.seeks == seeks_) return &chunk;
    }
    return nullptr;
}

void TrackStream::run(const StoppableThread::StopFlag& stopping) {
    Course course;
    bool failed = false;
    std::unique_lock lock(mutex_);
    for (std::size_t seeks = 0; !stopping;) {
        if (std::exchange(seeks, seeks_) != seeks_) {
            course = wanted_;
            readers_.clear();
            failed = false;
        }
        if (failed || pushed_ - popped_.load(std::memory_order_acquire) == ring_.size()) {
            sought_.wait_for(lock, std::chrono::milliseconds(15), [&] { return stopping || seeks != seeks_; });
            continue;
        }
        lock.unlock();
        std::string failure;
        try {
            Chunk& chunk = ring_[pushed_ % ring_.size()];
            chunk.seeks = seeks;
            fill(chunk, course);
            pushed_.fetch_add(1, std::memory_order_release);
        } catch (const std::exception& error) {
            failure = error.what();
        }
        lock.lock();
        failed = !failure.empty();
        if (failed) failure_ = failure;
    }
}

void TrackStream::fill(Chunk& chunk, Course& course) {
    for (std::size_t i = readers_.size(); i < tracks_.size(); ++i) {
        readers_.push_back(openTrackForMix(tracks_[i], sampleRateHz_, caches_));
        if (readers_[i]->info().channels() != widths_[i])
            throw InputError(tracks_[i].source.firstFile(), "it has changed since it was opened; open the song again");
        readers_[i]->startAt(course.frame);
    }
    const bool looping = course.loopStart < course.loopEnd && course.frame < course.loopEnd;
    const std::size_t end = looping ? course.loopEnd : songFrames_;
    chunk.firstFrame = course.frame;
    chunk.frames = std::min(chunkFrames, end - course.frame);
    auto lines = chunk.lines.channels();
    for (std::size_t i = 0; i < readers_.size(); lines = lines.subspan(widths_[i++]))
        readPadded(*readers_[i], lines.first(widths_[i]), chunk.frames);

    course.frame += chunk.frames;
    chunk.endsSong = course.frame == end && !looping;
    if (course.frame < end) return;
    course.frame = looping ? course.loopStart : 0;
    readers_.clear();
}

} // namespace poise
