#pragma once

#include "engine/io/audio_reader.h"
#include "engine/io/job_context.h"
#include "engine/session/session.h"
#include "models/audio_block.h"

namespace poise {

/// A reader that plays tracks side by side, as a stage box would deliver them. After their ends they are silent.
class MultitrackReader {
public:
    static constexpr std::size_t chunkFrames = 16384;

    /// The job must outlive it.
    MultitrackReader(std::span<const Track> tracks, int sampleRateHz, JobContext& job);

    /// The next samples of every line: as many as are wanted, or fewer where a chunk ends.
    AudioBlock next(std::size_t wanted);

    /// That of the longest track, in samples. It is known from the chunk in which that track ends.
    std::optional<std::size_t> length() const noexcept { return length_; }

private:
    Workers& workers_;
    std::vector<std::unique_ptr<AudioReader>> readers_;
    std::vector<std::size_t> firstLines_{0};
    std::optional<AudioBuffer> chunk_;
    std::vector<const float*> lines_;
    std::size_t position_ = chunkFrames, chunks_ = 0;
    std::optional<std::size_t> length_;
};

} // namespace poise
