#include "engine/io/file_reader.h"

#include "engine/io/pcm.h"
#include "engine/io/reader_adapters.h"
#include "models/loudness_model.h"

#include <fmt/format.h>

#include <algorithm>

namespace poise {
namespace {

constexpr std::size_t mostChannels = 256;
constexpr std::size_t mostHours = 24;

class FileReader final : public AudioReader {
public:
    FileReader(FileSection file, std::uint64_t fingerprint, std::unique_ptr<Decoder> decoder, const FilePart& part)
        : AudioReader(part.channels.empty() ? decoder->info
                                            : decoder->info.withLayout(defaultLayout(part.channels.size()))),
          file_(std::move(file)), fingerprint_(fingerprint), decoder_(std::move(decoder)) {
        for (const std::size_t number : part.channels) picks_.push_back(number - 1);
        if (!picks_.empty() && decoder_->pick(picks_)) picks_.clear();
    }

    std::size_t read(std::span<float* const> channels, std::size_t frames) override {
        // One buffer for each thread, not for each file, so that it stays in the cache.
        thread_local std::vector<float> interleaved(64 * mostChannels);
        const std::size_t width = picks_.empty() ? channels.size() : decoder_->info.channels();
        const bool direct = width == 1 && picks_.empty();

        std::size_t done = 0;
        while (done < frames && !ended_) {
            float* samples = direct ? channels[0] + done : interleaved.data();
            const std::size_t count = decode(samples, std::min(frames - done, interleaved.size() / width));
            if (info().coding != Coding::integer) silenced_ += silenceNonFinite({samples, count * width});
            if (!direct && picks_.empty()) deinterleave(samples, count, channels, done);
            for (std::size_t c = 0; c < picks_.size(); ++c)
                for (std::size_t i = 0; i < count; ++i) channels[c][done + i] = samples[i * width + picks_[c]];
            done += count;
            ended_ = count == 0;
        }
        requireBearableLength(file_.path(), info(), framesRead_ += done);
        constexpr std::size_t framesBetweenChecks = 1U << 16U; // Each is a system call.
        if (done > 0 && (ended_ || framesRead_ >= info().frames || framesRead_ % framesBetweenChecks < done))
            requireUnchanged();
        return done;
    }

    void startAt(std::size_t frame) override {
        framesRead_ = decoder_->seek(frame);
        skipFrames(*this, frame - std::min(frame, framesRead_));
    }

    std::vector<std::string> warnings() const override {
        auto all = decoder_->warnings;
        if (silenced_ > 0) all.push_back(fmt::format("{} ({})", silencedSamplesText, silenced_));
        for (auto& warning : all) warning = fmt::format("{}: {}", file_.path().string(), warning);
        return all;
    }

private:
    /// A file that is being rewritten would otherwise be called damaged.
    std::size_t decode(float* interleaved, std::size_t frames) try {
        return decoder_->decode(interleaved, frames);
    } catch (const InputError&) {
        requireUnchanged();
        throw;
    }

    void requireUnchanged() const {
        if (file_.file().fingerprint() != fingerprint_) throw ChangedFile(file_.path());
    }

    FileSection file_;
    std::uint64_t fingerprint_;
    std::unique_ptr<Decoder> decoder_;
    std::vector<std::size_t> picks_; ///< Those that the decoder leaves to this.
    std::size_t framesRead_ = 0, silenced_ = 0;
    bool ended_ = false;
};

} // namespace

void requireChannelCount(const std::filesystem::path& path, std::size_t channels) {
    if (channels == 0 || channels > mostChannels)
        throw InputError(path, fmt::format("it has {} channels; Poise reads 1 to {}", channels, mostChannels));
}

void requireReadable(const std::filesystem::path& path, const AudioInfo& info, const FilePart& part) {
    if (info.sampleRateHz < ModelSetup::lowestRateHz || info.sampleRateHz > ModelSetup::highestRateHz)
        throw InputError(path, fmt::format("its sample rate is {} Hz; Poise reads {} to {} Hz", info.sampleRateHz,
                                           ModelSetup::lowestRateHz, ModelSetup::highestRateHz));
    requireChannelCount(path, info.channels());
    for (const std::size_t number : part.channels)
        if (number < 1 || number > info.channels())
            throw InputError(path, fmt::format("it has no channel {}, only {}", number, info.channels()));
    if (info.exactLength) requireBearableLength(path, info, info.frames);
}

void requireBearableLength(const std::filesystem::path& path, const AudioInfo& info, std::size_t frames) {
    if (frames > mostHours * 3600 * static_cast<std::size_t>(info.sampleRateHz))
        throw InputError(path, fmt::format("it is longer than the {} hours that Poise reads; split it", mostHours));
}

std::unique_ptr<AudioReader> fileReader(FileSection file, std::uint64_t fingerprint, std::unique_ptr<Decoder> decoder,
                                        const FilePart& part) {
    return std::make_unique<FileReader>(std::move(file), fingerprint, std::move(decoder), part);
}

} // namespace poise
