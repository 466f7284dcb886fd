#include "engine/io/decode_once.h"

#include "engine/support/errors.h"

#include <algorithm>
#include <optional>

namespace poise {
namespace {

/// Copies one reading of a file to its place on the shelf, which it gives up unless it comes to the end.
class Keeper {
public:
    Keeper(AudioShelf& shelf, std::uint64_t key, std::size_t mostSamples)
        : shelf_(shelf), key_(key), mostSamples_(mostSamples) {}
    Keeper(const Keeper&) = delete;
    Keeper& operator=(const Keeper&) = delete;
    ~Keeper() {
        if (!whole_) shelf_.cancel(key_);
    }

    /// No samples mark the end. False when it wants no more.
    bool take(std::span<const float> samples, const std::vector<std::string>& warnings) {
        try {
            if (!audio_) audio_ = std::make_shared<KeptAudio>();
            if (!samples.empty()) return add(samples);
            audio_->append(chunk_);
            audio_->warnings = warnings;
            shelf_.put(key_, audio_);
            whole_ = true;
        } catch (const InputError&) {
            // With no scratch space, the file is decoded again.
        }
        return false;
    }

private:
    bool add(std::span<const float> samples) {
        while (!samples.empty()) {
            const auto part = samples.first(std::min(samples.size(), KeptAudio::chunkSamples - chunk_.size()));
            chunk_.insert(chunk_.end(), part.begin(), part.end());
            samples = samples.subspan(part.size());
            if (chunk_.size() < KeptAudio::chunkSamples) break;
            audio_->append(chunk_);
            chunk_.clear();
        }
        return audio_->samples() <= mostSamples_;
    }

    AudioShelf& shelf_;
    std::uint64_t key_;
    std::size_t mostSamples_;
    std::shared_ptr<KeptAudio> audio_;
    std::vector<float> chunk_;
    bool whole_ = false;
};

class OnceDecoder final : public Decoder {
public:
    OnceDecoder(std::unique_ptr<Decoder> source, std::shared_ptr<AudioShelf> shelf, std::uint64_t key)
        : source_(std::move(source)), shelf_(std::move(shelf)), key_(key) {
        info = source_->info;
        warnings = source_->warnings;
    }

    /// After a seek a lossy file gives slightly other samples, and must give those whether or not it was kept.
    std::size_t seek(std::size_t frame) override {
        const std::size_t reached = source_->seek(frame);
        started_ = reached > 0;
        return reached;
    }

    std::size_t decode(float* interleaved, std::size_t frames) override {
        if (!started_) start();
        if (kept_) {
            const std::size_t count = std::min(frames * info.channels(), kept_->samples() - position_);
            kept_->read(position_, {interleaved, count});
            position_ += count;
            return count / info.channels();
        }
        const std::size_t count = source_->decode(interleaved, frames);
        warnings = source_->warnings;
        if (keeper_ && !keeper_->take({interleaved, count * info.channels()}, warnings)) keeper_.reset();
        return count;
    }

private:
    void start() {
        started_ = true;
        kept_ = shelf_->find(key_);
        // The stated length may be a guess, or nonsense.
        const std::size_t frames = std::min<std::size_t>(info.frames, UINT32_MAX);
        const std::size_t mostSamples = (frames + frames / 8) * info.channels() + KeptAudio::chunkSamples;
        if (kept_)
            warnings = kept_->warnings;
        else if (shelf_->reserve(key_, mostSamples))
            keeper_.emplace(*shelf_, key_, mostSamples);
    }

    std::unique_ptr<Decoder> source_;
    std::shared_ptr<AudioShelf> shelf_;
    std::uint64_t key_;
    bool started_ = false;
    std::shared_ptr<const KeptAudio> kept_;
    std::size_t position_ = 0;
    std::optional<Keeper> keeper_;
};

} // namespace

std::unique_ptr<Decoder> decodedOnce(std::unique_ptr<Decoder> decoder, std::shared_ptr<AudioShelf> shelf,
                                     std::uint64_t key) {
    return std::make_unique<OnceDecoder>(std::move(decoder), std::move(shelf), key);
}

} // namespace poise
