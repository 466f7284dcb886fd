#include "engine/io/decoder.h"
#include "engine/io/pcm.h"
#include "engine/support/errors.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

namespace poise {
namespace {

constexpr std::size_t chunkHeaderBytes = 8;
constexpr std::size_t unknownSize = 0xFFFFFFFF;

/// A little-endian number. Bytes beyond the end of `bytes` count as zero.
std::size_t numberAt(std::string_view bytes, std::size_t offset, std::size_t width) {
    std::size_t value = 0;
    for (std::size_t i = 0; i < width && offset + i < bytes.size(); ++i)
        value |= std::size_t{static_cast<unsigned char>(bytes[offset + i])} << (8 * i);
    return value;
}

bool isChunkHeader(std::string_view bytes) {
    return bytes.size() == chunkHeaderBytes &&
           std::ranges::all_of(bytes.substr(0, 4), [](char c) { return c >= ' ' && c <= '~'; });
}

/// What matters of a RIFF file's chunks.
struct Chunks {
    std::string format;
    std::string comment;
    std::optional<std::size_t> dataOffset;
    std::size_t dataBytes = 0; ///< As the header states it.
};

std::string commentIn(std::string_view list) {
    if (!list.starts_with("INFO")) return {};
    for (std::size_t at = 4; at + chunkHeaderBytes <= list.size();) {
        const std::size_t size = numberAt(list, at + 4, 4);
        const auto text = list.substr(at + chunkHeaderBytes, size);
        if (list.substr(at, 4) == "ICMT") return std::string(text.substr(0, text.find('\0')));
        at += chunkHeaderBytes + size + size % 2;
    }
    return {};
}

Chunks findChunks(const File& file) {
    constexpr std::size_t mostBytesNeeded = 1024;
    const std::size_t fileBytes = file.size();
    Chunks chunks;
    std::size_t rf64DataBytes = unknownSize;
    for (std::size_t at = 12; at < fileBytes;) {
        const std::string header = file.textAt(at, chunkHeaderBytes);
        if (!isChunkHeader(header)) break;
        at += chunkHeaderBytes;
        std::size_t size = numberAt(header, 4, 4);
        const auto body = [&] { return file.textAt(at, std::min(size, mostBytesNeeded)); };

        if (header.starts_with("fmt ")) chunks.format = body();
        if (header.starts_with("ds64")) rf64DataBytes = numberAt(body(), 8, 8);
        if (header.starts_with("LIST") && chunks.comment.empty()) chunks.comment = commentIn(body());
        if (header.starts_with("data") && !chunks.dataOffset) {
            if (size == unknownSize) size = rf64DataBytes;
            chunks.dataOffset = at;
            chunks.dataBytes = size;
        }
        at += std::min(size, fileBytes) + size % 2;
    }
    return chunks;
}

/// Empty for the encodings that are left to libsndfile.
std::optional<PcmFormat> encodingOf(std::size_t tag, std::size_t bits) {
    constexpr std::size_t integerTag = 1;
    constexpr std::size_t floatTag = 3;
    if (tag == integerTag && bits == 16) return PcmFormat::int16;
    if (tag == integerTag && bits == 24) return PcmFormat::int24;
    if (tag == integerTag && bits == 32) return PcmFormat::int32;
    if (tag == floatTag && bits == 32) return PcmFormat::float32;
    return std::nullopt;
}

class WavDecoder final : public Decoder {
public:
    WavDecoder(File file, const Chunks& chunks, PcmFormat format, AudioInfo stated)
        : file_(std::move(file)), format_(format), frameBytes_(stated.channels() * bytesPerSample(format)),
          offset_(*chunks.dataOffset), framesLeft_(audioBytes(chunks.dataBytes) / frameBytes_) {
        info = std::move(stated);
        info.frames = framesLeft_;
        info.exactLength = true;
        integerSamples = format != PcmFormat::float32;
    }

    std::size_t decode(float* interleaved, std::size_t frames) override {
        // Reading into a buffer that stays in the cache is three times as fast as mapping the file.
        thread_local std::vector<std::byte> packed;
        frames = std::min(frames, framesLeft_);
        const std::size_t bytes = frames * frameBytes_;
        if (packed.size() < bytes + pcmPaddingBytes) packed.resize(bytes + pcmPaddingBytes);
        if (file_.readAt(offset_, {packed.data(), bytes}) < bytes)
            throw InputError(file_.path(), "it grew shorter while Poise was reading it");
        unpackPcm(format_, packed.data(), {interleaved, frames * info.channels()});
        offset_ += bytes;
        framesLeft_ -= frames;
        return frames;
    }

private:
    /// A recorder that loses power leaves a length of zero, or of more than it wrote.
    std::size_t audioBytes(std::size_t stated) {
        const std::size_t present = file_.size() - offset_;
        if (stated == unknownSize) return present;

        const std::string next = file_.textAt(offset_, chunkHeaderBytes);
        const bool trulyEmpty = present == 0 || (isChunkHeader(next) && numberAt(next, 4, 4) < present);
        if (stated <= present && (stated > 0 || trulyEmpty)) return stated;
        warnings.push_back(fmt::format("its header gives a length of {} frames; reading the {} that are there",
                                       stated / frameBytes_, present / frameBytes_));
        return present;
    }

    File file_;
    PcmFormat format_;
    std::size_t frameBytes_;
    std::size_t offset_;
    std::size_t framesLeft_;
};

} // namespace

std::unique_ptr<Decoder> openPcmWav(const std::filesystem::path& path) {
    File file(path);
    const std::string head = file.textAt(0, 12);
    const bool riff = head.starts_with("RIFF") || head.starts_with("RF64") || head.starts_with("BW64");
    if (!riff || !head.ends_with("WAVE")) return nullptr;

    const Chunks chunks = findChunks(file);
    const auto field = [&chunks](std::size_t offset, std::size_t width) {
        return numberAt(chunks.format, offset, width);
    };
    const bool extensible = field(0, 2) == 0xFFFE;
    const std::size_t channels = field(2, 2);
    const auto format = encodingOf(field(extensible ? 24 : 0, 2), field(14, 2));
    if (!chunks.dataOffset || !format || channels == 0 || field(12, 2) != channels * bytesPerSample(*format))
        return nullptr;

    return std::make_unique<WavDecoder>(std::move(file), chunks, *format,
                                        AudioInfo{.sampleRateHz = static_cast<int>(field(4, 4)),
                                                  .layout = layoutFromMask(extensible ? field(20, 4) : 0, channels),
                                                  .origin = originOfComment(chunks.comment)});
}

} // namespace poise
