#include "engine/tracks/multitrack_reader.h"

#include "engine/io/reader_adapters.h"
#include "engine/tracks/track_reader.h"

namespace poise {

MultitrackReader::MultitrackReader(std::span<const Track> tracks, int sampleRateHz, JobContext& job)
    : workers_(job.workers) {
    for (const Track& track : tracks) {
        readers_.push_back(openTrackForMix(track, sampleRateHz, job.caches));
        firstLines_.push_back(firstLines_.back() + readers_.back()->info().channels());
    }
    lines_.resize(firstLines_.back());
    chunk_.emplace(lines_.size(), chunkFrames);
}

AudioBlock MultitrackReader::next(std::size_t wanted) {
    if (position_ == chunkFrames) {
        std::vector<std::size_t> counts(readers_.size());
        workers_.forEach(readers_.size(), [&](std::size_t i) {
            counts[i] = readPadded(
                *readers_[i], chunk_->channels().subspan(firstLines_[i], readers_[i]->info().channels()), chunkFrames);
        });
        const std::size_t longest = counts.empty() ? 0 : std::ranges::max(counts);
        if (longest < chunkFrames && !length_) length_ = chunks_ * chunkFrames + longest;
        ++chunks_;
        position_ = 0;
    }
    for (std::size_t line = 0; line < lines_.size(); ++line) lines_[line] = (*chunk_)[line] + position_;
    const std::size_t count = std::min(wanted, chunkFrames - position_);
    position_ += count;
    return {lines_, count};
}

} // namespace poise
