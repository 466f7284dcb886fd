#include "engine/io/random_access.h"

#include "engine/io/audio_shelf.h"
#include "engine/io/reader_adapters.h"
#include "models/audio_block.h"

namespace poise {
namespace {

/// Each chunk holds one channel, and the channels take turns.
struct DecodedFile {
    static constexpr std::size_t chunkFrames = KeptAudio::chunkSamples;

    explicit DecodedFile(AudioReader& reader) : info(reader.info()) {
        AudioBuffer chunks(info.channels(), chunkFrames);
        info.frames = 0;
        while (const std::size_t count = readPadded(reader, chunks.channels(), chunkFrames)) {
            for (const float* chunk : chunks.channels()) audio.append({chunk, chunkFrames});
            info.frames += count;
        }
        info.exactLength = true;
        audio.warnings = reader.warnings();
    }

    AudioInfo info;
    KeptAudio audio;
};

class DecodedReader final : public AudioReader {
public:
    explicit DecodedReader(std::shared_ptr<const DecodedFile> file) : AudioReader(file->info), file_(std::move(file)) {}

    std::size_t read(std::span<float* const> channels, std::size_t frames) override {
        constexpr std::size_t chunkFrames = DecodedFile::chunkFrames;
        frames = std::min(frames, info().frames - position_);
        for (std::size_t done = 0; done < frames;) {
            const std::size_t within = position_ % chunkFrames;
            const std::size_t count = std::min(frames - done, chunkFrames - within);
            for (std::size_t c = 0; c < channels.size(); ++c)
                file_->audio.read((position_ - within) * channels.size() + c * chunkFrames + within,
                                  {channels[c] + done, count});
            done += count;
            position_ += count;
        }
        return frames;
    }

    void startAt(std::size_t frame) override { position_ = std::min(frame, info().frames); }
    std::vector<std::string> warnings() const override { return file_->audio.warnings; }

private:
    std::shared_ptr<const DecodedFile> file_;
    std::size_t position_ = 0;
};

/// It is a cache within `Caches`.
class DecodedFiles {
public:
    /// Null for a file that is not lossy.
    std::shared_ptr<const DecodedFile> of(const std::filesystem::path& path, Caches& caches, const FilePart& part) {
        std::unique_lock lock(mutex_);
        Entry& entry = entries_[{path, part.stream, part.channels}];
        lock.unlock();
        const std::scoped_lock decoding(entry.mutex);
        if (!entry.isKnown)
            if (const auto reader = openAudio(path, caches, part); reader->info().coding == Coding::lossy)
                entry.file = std::make_shared<const DecodedFile>(*reader);
        entry.isKnown = true;
        return entry.file;
    }

private:
    struct Entry {
        std::mutex mutex;
        bool isKnown = false;
        std::shared_ptr<const DecodedFile> file;
    };

    std::mutex mutex_;
    std::map<std::tuple<std::filesystem::path, std::size_t, std::vector<std::size_t>>, Entry> entries_;
};

} // namespace

std::unique_ptr<AudioReader> openForRandomAccess(const std::filesystem::path& path, Caches& caches,
                                                 const FilePart& part) {
    auto file = caches.get<DecodedFiles>().of(path, caches, part);
    return file ? std::make_unique<DecodedReader>(std::move(file)) : openAudio(path, caches, part);
}

} // namespace poise
