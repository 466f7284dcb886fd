#include "engine/io/formats/bytes.h"
#include "engine/io/formats/decoder.h"
#include "engine/io/pcm.h"
#include "engine/support/errors.h"

#include <algorithm>
#include <cstring>
#include <optional>

namespace poise {
namespace {

/// The fields of a `fmt ` chunk.
struct WavFormat {
    std::string_view bytes;

    std::size_t channels() const noexcept { return littleEndianAt(bytes, 2, 2); }
    int sampleRateHz() const noexcept { return static_cast<int>(littleEndianAt(bytes, 4, 4)); }
    std::size_t frameBytes() const noexcept { return littleEndianAt(bytes, 12, 2); }
    std::size_t sampleBytes() const noexcept { return (littleEndianAt(bytes, 14, 2) + 7) / 8; }
    bool isExtensible() const noexcept { return littleEndianAt(bytes, 0, 2) == 0xFFFE; }
    std::size_t encoding() const noexcept { return littleEndianAt(bytes, isExtensible() ? 24 : 0, 2); }
    bool isFloat() const noexcept { return encoding() == 3; }

    /// Other encodings are left to libsndfile.
    bool isPlainPcm() const noexcept {
        const std::size_t width = sampleBytes();
        const bool known = isFloat() ? width == 4 || width == 8 : encoding() == 1 && width >= 1 && width <= 8;
        return known && channels() > 0 && frameBytes() == channels() * width;
    }

    std::optional<ChannelLayout> layout() const {
        if (!isExtensible()) return std::nullopt;
        constexpr std::string_view bFormatGuid = "\x21\x07\xD3\x11\x86\x44\xC8\xC1\xCA"; // That of an .amb file.
        if (hasAt(bytes, 28, bFormatGuid)) return ambisonicLayout(Ambisonics::furseMalham, channels());
        return layoutFromMask(littleEndianAt(bytes, 20, 4), channels());
    }
};

template <class Sample>
Sample sampleAt(const std::byte* bytes) noexcept {
    Sample sample{};
    std::memcpy(&sample, bytes, sizeof sample);
    return sample;
}

/// The usual widths have SIMD kernels. A float holds no more of a wider integer than its top four bytes do.
void unpackSamples(const std::byte* packed, std::size_t width, Coding coding, std::span<float> samples) noexcept {
    using enum PcmFormat;
    if (width >= 2 && width <= 4)
        return unpackPcm(coding == Coding::floating ? float32 : std::array{int16, int24, int32}[width - 2], packed,
                         samples);
    for (float& sample : samples) {
        if (width == 1)
            sample = static_cast<float>(sampleAt<std::uint8_t>(packed) - 128) * 0x1p-7F;
        else if (coding == Coding::floating)
            sample = static_cast<float>(sampleAt<double>(packed));
        else
            sample = static_cast<float>(sampleAt<std::int32_t>(packed + width - 4)) * 0x1p-31F;
        packed += width;
    }
}

/// The bytes that a thread read last. They stay in the cache, which makes reading three times as fast as mapping the
/// file; and the tracks of one multichannel file, which are read in step, share one reading.
struct LastRead {
    std::uint64_t file = 0; ///< Its fingerprint, or zero if the bytes are not for sharing.
    std::size_t offset = 0, count = 0;
    std::vector<std::byte> bytes;
};

template <std::size_t Width>
void gatherChannel(const std::byte* from, std::size_t fromStep, std::byte* to, std::size_t toStep, std::size_t frames) {
    for (std::size_t i = 0; i < frames; ++i) std::memcpy(to + i * toStep, from + i * fromStep, Width);
}

class WavDecoder final : public Decoder {
public:
    WavDecoder(const FileSection& file, const Chunks& chunks, const WavFormat& format)
        : file_(file), sampleBytes_(format.sampleBytes()), frameBytes_(format.frameBytes()),
          offset_(file.offsetInFile() + *chunks.dataOffset), framesLeft_(chunks.dataBytes / frameBytes_) {
        info = {.sampleRateHz = format.sampleRateHz(),
                .layout = {},
                .frames = framesLeft_,
                .exactLength = true,
                .origin = originOfWav(chunks),
                .coding = format.isFloat() ? Coding::floating : Coding::integer};
        setLayout(format.channels(), format.layout());
    }

    std::size_t seek(std::size_t frame) override {
        frame = std::min(frame, framesLeft_);
        offset_ += frame * frameBytes_;
        framesLeft_ -= frame;
        return frame;
    }

    bool pick(std::span<const std::size_t> channels) override {
        if (sampleBytes_ < 2 || sampleBytes_ > 4) return false;
        picks_.assign(channels.begin(), channels.end());
        fingerprint_ = file_.file().fingerprint();
        return true;
    }

    std::size_t decode(float* interleaved, std::size_t frames) override {
        frames = std::min(frames, framesLeft_);
        const std::byte* packed = fetch(frames * frameBytes_);
        if (!picks_.empty()) packed = gather(packed, frames);
        const std::size_t channels = picks_.empty() ? info.channels() : picks_.size();
        unpackSamples(packed, sampleBytes_, info.coding, {interleaved, frames * channels});
        offset_ += frames * frameBytes_;
        framesLeft_ -= frames;
        return frames;
    }

private:
    const std::byte* fetch(std::size_t count) const {
        thread_local LastRead last;
        if (fingerprint_ != 0 && last.file == fingerprint_ && offset_ >= last.offset &&
            offset_ + count <= last.offset + last.count)
            return &last.bytes[offset_ - last.offset];
        last.file = 0;
        if (last.bytes.size() < count + pcmPaddingBytes) last.bytes.resize(count + pcmPaddingBytes);
        if (file_.file().readAt(offset_, {last.bytes.data(), count}) < count)
            throw InputError(file_.path(), "it grew shorter while Poise was reading it");
        std::tie(last.file, last.offset, last.count) = std::tie(fingerprint_, offset_, count);
        return last.bytes.data();
    }

    const std::byte* gather(const std::byte* packed, std::size_t frames) const {
        thread_local std::vector<std::byte> picked;
        const std::size_t width = sampleBytes_;
        const std::size_t step = picks_.size() * width;
        picked.resize(std::max(picked.size(), frames * step + pcmPaddingBytes));
        const auto copy = std::array{gatherChannel<2>, gatherChannel<3>, gatherChannel<4>}[width - 2];
        for (std::size_t c = 0; c < picks_.size(); ++c)
            copy(packed + picks_[c] * width, frameBytes_, &picked[c * width], step, frames);
        return picked.data();
    }

    FileSection file_;
    std::size_t sampleBytes_, frameBytes_;
    std::size_t offset_; ///< In the whole file.
    std::size_t framesLeft_;
    std::vector<std::size_t> picks_;
    std::uint64_t fingerprint_ = 0;
};

} // namespace

std::unique_ptr<Decoder> openPcmWav(const FileSection& file, const Chunks& chunks) {
    const WavFormat format{chunks["fmt "]};
    if (!chunks.dataOffset || chunks.bigEndian || !format.isPlainPcm()) return nullptr;
    return std::make_unique<WavDecoder>(file, chunks, format);
}

Origin originOfWav(const Chunks& chunks) {
    constexpr std::size_t headerBytes = 8;
    for (const Chunks::Chunk& chunk : chunks.metadata) {
        const std::string_view list = chunk.body;
        if (chunk.name != "LIST" || !list.starts_with("INFO")) continue;
        for (std::size_t at = 4; at + headerBytes <= list.size();) {
            const std::size_t size = littleEndianAt(list, at + 4, 4);
            if (hasAt(list, at, "ICMT")) return originOfComment(textBeforeZero(list.substr(at + headerBytes, size)));
            at += headerBytes + size + size % 2;
        }
    }
    return Origin::elsewhere;
}

} // namespace poise
