#include "engine/io/audio_reader.h"

#include "engine/io/decoder.h"
#include "engine/io/pcm.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace poise {
namespace {

namespace fs = std::filesystem;

constexpr int lowestRateHz = 1'000;
constexpr int highestRateHz = 768'000;
constexpr std::size_t mostChannels = 256;

class FileReader final : public AudioReader {
public:
    FileReader(fs::path path, std::unique_ptr<Decoder> decoder)
        : AudioReader(decoder->info), path_(std::move(path)), decoder_(std::move(decoder)) {}

    std::size_t read(std::span<float* const> channels, std::size_t frames) override {
        // One buffer for each thread, not for each file, so that it stays in the cache.
        thread_local std::vector<float> interleaved(64 * mostChannels);
        const bool mono = channels.size() == 1;
        const std::size_t step = interleaved.size() / channels.size();

        std::size_t done = 0;
        while (done < frames && !ended_) {
            float* samples = mono ? channels[0] + done : interleaved.data();
            const std::size_t count = decoder_->decode(samples, std::min(frames - done, step));
            if (!decoder_->integerSamples) silenced_ += silenceNonFinite({samples, count * channels.size()});
            if (!mono) deinterleave(samples, count, channels, done);
            done += count;
            ended_ = count == 0;
        }
        return done;
    }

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
    std::size_t silenced_ = 0;
    bool ended_ = false;
};

/// Whether an MPEG audio frame opens the file, after any ID3 tags. AAC has the same sync word, with layer 0.
bool startsAsMp3(const File& file) {
    constexpr std::size_t tagHeaderBytes = 10;
    std::size_t offset = 0;
    std::string head = file.textAt(offset, tagHeaderBytes);
    const auto byte = [&head](std::size_t i) -> std::size_t { return static_cast<unsigned char>(head[i]); };
    while (head.size() == tagHeaderBytes && head.starts_with("ID3")) {
        offset += tagHeaderBytes + (byte(6) << 21U | byte(7) << 14U | byte(8) << 7U | byte(9));
        head = file.textAt(offset, tagHeaderBytes);
    }
    return head.size() >= 2 && byte(0) == 0xFF && (byte(1) & 0xE0U) == 0xE0 && (byte(1) & 0x06U) != 0;
}

std::unique_ptr<Decoder> chooseDecoder(const fs::path& path) {
    const File file(path);
    if (file.size() == 0) throw InputError(path, "the file is empty");
    if (auto wav = openPcmWav(path)) return wav;
    if (startsAsMp3(file)) return openMp3(path);

    std::string refusal;
    if (auto decoder = openWithSndfile(path, refusal)) return decoder;
    if (auto decoder = openWithFfmpeg(path)) return decoder;
    throw InputError(path, fmt::format("it is damaged, or not audio that Poise can read ({})", refusal));
}

} // namespace

std::unique_ptr<AudioReader> openAudio(const fs::path& path) {
    auto decoder = chooseDecoder(path);
    const AudioInfo& info = decoder->info;
    if (info.sampleRateHz < lowestRateHz || info.sampleRateHz > highestRateHz)
        throw InputError(path, fmt::format("its sample rate is {} Hz; Poise reads {} to {} Hz", info.sampleRateHz,
                                           lowestRateHz, highestRateHz));
    if (info.channels() == 0 || info.channels() > mostChannels)
        throw InputError(path, fmt::format("it has {} channels; Poise reads 1 to {}", info.channels(), mostChannels));
    return std::make_unique<FileReader>(path, std::move(decoder));
}

bool hasAudioExtension(const fs::path& path) {
    constexpr std::array extensions{".wav",  ".wave", ".bwf", ".rf64", ".w64",  ".aif", ".aiff", ".aifc", ".caf",
                                    ".flac", ".mp3",  ".ogg", ".oga",  ".opus", ".m4a", ".aac",  ".wv"};
    return std::ranges::count(extensions, asciiLower(path.extension().string())) > 0;
}

} // namespace poise
