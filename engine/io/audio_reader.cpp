#include "engine/io/audio_reader.h"

#include "engine/io/archive.h"
#include "engine/io/decode_once.h"
#include "engine/io/decoder.h"
#include "engine/io/pcm.h"
#include "engine/io/reader_adapters.h"
#include "engine/support/errors.h"
#include "models/loudness_model.h"

#include <fmt/format.h>

#include <algorithm>

namespace poise {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t mostChannels = 256;
constexpr std::size_t mostHours = 24;

void requireBearableLength(const fs::path& path, const AudioInfo& info, std::size_t frames) {
    if (frames > mostHours * 3600 * static_cast<std::size_t>(info.sampleRateHz))
        throw InputError(path, fmt::format("it is longer than the {} hours that Poise reads; split it", mostHours));
}

bool isCompressed(const AudioInfo& info) {
    using enum Container;
    return info.coding == Coding::lossy || info.container == flac || info.container == mp4 || info.container == wavPack;
}

AudioInfo narrowedTo(const FilePart& part, AudioInfo info) {
    if (!part.channels.empty()) info.layout = defaultLayout(part.channels.size());
    return info;
}

class FileReader final : public AudioReader {
public:
    FileReader(fs::path path, std::unique_ptr<Decoder> decoder, const FilePart& part)
        : AudioReader(narrowedTo(part, decoder->info)), path_(std::move(path)), decoder_(std::move(decoder)) {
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
            const std::size_t count = decoder_->decode(samples, std::min(frames - done, interleaved.size() / width));
            if (info().coding != Coding::integer) silenced_ += silenceNonFinite({samples, count * width});
            if (!direct && picks_.empty()) deinterleave(samples, count, channels, done);
            for (std::size_t c = 0; c < picks_.size(); ++c)
                for (std::size_t i = 0; i < count; ++i) channels[c][done + i] = samples[i * width + picks_[c]];
            done += count;
            ended_ = count == 0;
        }
        requireBearableLength(path_, info(), framesRead_ += done);
        return done;
    }

    void startAt(std::size_t frame) override { skipFrames(*this, frame - std::min(frame, decoder_->seek(frame))); }

    std::vector<std::string> warnings() const override {
        auto all = decoder_->warnings;
        if (silenced_ > 0)
            all.push_back(fmt::format("samples that are NaN or infinite were read as silence ({})", silenced_));
        for (auto& warning : all) warning = fmt::format("{}: {}", path_.string(), warning);
        return all;
    }

private:
    fs::path path_;
    std::unique_ptr<Decoder> decoder_;
    std::vector<std::size_t> picks_; ///< Those that the decoder leaves to this.
    std::size_t framesRead_ = 0, silenced_ = 0;
    bool ended_ = false;
};

std::unique_ptr<Decoder> chooseDecoder(const File& file, Container container, std::size_t stream) {
    if (file.size() == 0) throw InputError(file.path(), "the file is empty");
    if (container == Container::zip) throw InputError(file.path(), "it is a ZIP file, not audio");
    std::string refusal = "it has no such stream";
    if (stream == 0) {
        if (auto wav = openPcmWav(file)) return wav;
        if (container == Container::mp3) return openMp3(file);
        if (auto decoder = openWithSndfile(file, refusal)) return decoder;
    }
    if (auto decoder = openWithFfmpeg(file, stream)) return decoder;
    throw InputError(file.path(), fmt::format("it is damaged, or not audio that Poise can read ({})", refusal));
}

std::unique_ptr<AudioReader> openReader(const File& file, const FilePart& part,
                                        const std::shared_ptr<AudioShelf>& shelf) {
    const fs::path& path = file.path();
    const Container container = containerOf(file);
    auto decoder = chooseDecoder(file, container, part.stream);
    decoder->info.container = container;
    const AudioInfo& info = decoder->info;
    if (info.sampleRateHz < ModelSetup::lowestRateHz || info.sampleRateHz > ModelSetup::highestRateHz)
        throw InputError(path, fmt::format("its sample rate is {} Hz; Poise reads {} to {} Hz", info.sampleRateHz,
                                           ModelSetup::lowestRateHz, ModelSetup::highestRateHz));
    if (info.channels() == 0 || info.channels() > mostChannels)
        throw InputError(path, fmt::format("it has {} channels; Poise reads 1 to {}", info.channels(), mostChannels));
    for (const std::size_t number : part.channels)
        if (number < 1 || number > info.channels())
            throw InputError(path, fmt::format("it has no channel {}, only {}", number, info.channels()));
    if (info.exactLength) requireBearableLength(path, info, info.frames);
    if (shelf && isCompressed(info)) decoder = decodedOnce(std::move(decoder), shelf, file.fingerprint() + part.stream);
    return std::make_unique<FileReader>(path, std::move(decoder), part);
}

} // namespace

void AudioReader::startAt(std::size_t frame) {
    skipFrames(*this, frame);
}

std::unique_ptr<AudioReader> openAudio(const File& file, const FilePart& part) {
    return openReader(file, part, nullptr);
}

std::unique_ptr<AudioReader> openAudio(const fs::path& path, Caches& caches, const FilePart& part) {
    return openReader(openInput(path, caches), part, caches.decodedAudio());
}

} // namespace poise
