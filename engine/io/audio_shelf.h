#pragma once

#include "engine/io/file.h"

#include <map>
#include <mutex>

namespace poise {

/// A file's interleaved samples, in scratch space. Chunks of silence, which are most of many stems, take no room.
class KeptAudio {
public:
    /// A write of this size costs a third as much for each byte as one of a packet's.
    static constexpr std::size_t chunkSamples = 1U << 15U;

    KeptAudio();

    /// Only the last may be short.
    void append(std::span<const float> chunk);
    void read(std::size_t first, std::span<float> out) const;
    std::size_t samples() const noexcept { return samples_; }

    std::vector<std::string> warnings; ///< The decoder's.

private:
    PendingFile scratch_;
    std::vector<bool> silentChunks_;
    std::size_t samples_ = 0;
};

/// Places for kept audio, within a share of the scratch space and of the open files. Any thread may use it.
class AudioShelf {
public:
    /// One of so many that share the disk.
    explicit AudioShelf(std::size_t shelves);

    /// From now on it gives out no more than so many further places, as each is an open file.
    void addAtMost(std::size_t places);

    /// Null unless it is whole.
    std::shared_ptr<const KeptAudio> find(std::uint64_t key);

    /// False if there is no room, or another reader has the place.
    bool reserve(std::uint64_t key, std::size_t samples);
    void put(std::uint64_t key, std::shared_ptr<const KeptAudio> audio);
    void cancel(std::uint64_t key);

private:
    struct Place {
        std::size_t samples;
        std::shared_ptr<const KeptAudio> audio{};
    };

    std::mutex mutex_;
    std::map<std::uint64_t, Place> places_;
    std::size_t mostPlaces_, samplesFree_;
};

} // namespace poise
