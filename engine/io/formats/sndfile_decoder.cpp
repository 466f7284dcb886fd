#include "engine/io/formats/bytes.h"
#include "engine/io/formats/core_audio_layout.h"
#include "engine/io/formats/decoder.h"
#include "engine/io/formats/tags.h"
#include "engine/io/sndfile_handle.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <algorithm>

namespace poise {
namespace {

/// FLAC has a layout for each count of channels, and a comment for any other (RFC 9639, section 8.6.2).
std::optional<ChannelLayout> flacLayout(const FileSection& flac, std::size_t channels) {
    constexpr std::string_view key = "waveformatextensible_channel_mask=";
    constexpr std::size_t commentBlock = 4;
    for (std::size_t at = 4, last = 0; last == 0 && at < flac.size();) {
        const std::string header = flac.textAt(at, 4);
        const std::size_t size = bigEndianAt(header, 1, 3);
        if ((byteAt(header, 0) & 0x7FU) == commentBlock) {
            const std::string comments = asciiLower(flac.textAt(at + 4, size));
            if (const std::size_t found = comments.find(key); found != std::string::npos)
                return layoutFromMask(std::strtoull(&comments[found + key.size()], nullptr, 16), channels);
        }
        last = byteAt(header, 0) & 0x80U;
        at += 4 + size;
    }
    return defaultLayout(channels);
}

/// FFmpeg is known by its name in CAF, and in AIFF by putting the layout before all else.
LayoutWriter layoutWriterOf(const Chunks& chunks) {
    const bool layoutIsFirst = !chunks.metadata.empty() && chunks.metadata.front().name == "CHAN";
    return layoutIsFirst || chunks["info"].find("Lavf") != std::string_view::npos ? LayoutWriter::ffmpeg
                                                                                  : LayoutWriter::other;
}

std::optional<ChannelLayout> statedLayout(const FileSection& file, const Chunks& chunks, const SF_INFO& format) {
    const auto channels = static_cast<std::size_t>(format.channels);
    if (channels <= 2) return std::nullopt;
    if ((format.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_FLAC) return flacLayout(file, channels);
    if (const auto wav = chunks["fmt "]; !wav.empty()) {
        const auto numberAt = chunks.bigEndian ? bigEndianAt : littleEndianAt;
        return layoutFromMask(numberAt(wav, 0, 2) == 0xFFFE ? numberAt(wav, 20, 4) : 0, channels);
    }
    const auto layout = chunks["CHAN"].empty() ? chunks["chan"] : chunks["CHAN"];
    // AIFF and CAF files that state no layout are taken to have the usual one.
    if (layout.empty() && channels <= 8) return defaultLayout(channels);
    return coreAudioLayout(layout, channels, layoutWriterOf(chunks));
}

Coding codingOf(const SF_INFO& format) {
    const int encoding = format.format & SF_FORMAT_SUBMASK;
    const int container = format.format & SF_FORMAT_TYPEMASK;
    if (encoding == SF_FORMAT_FLOAT || encoding == SF_FORMAT_DOUBLE) return Coding::floating;
    return container == SF_FORMAT_MPEG || encoding == SF_FORMAT_MPEG_LAYER_III ? Coding::lossy : Coding::integer;
}

SF_VIRTUAL_IO* cursorCallbacks() {
    static constexpr auto cursorAt = [](void* cursor) { return static_cast<FileCursor*>(cursor); };
    static SF_VIRTUAL_IO callbacks{
        [](void* cursor) { return static_cast<sf_count_t>(cursorAt(cursor)->section().size()); },
        [](sf_count_t offset, int from, void* cursor) -> sf_count_t { return cursorAt(cursor)->seek(offset, from); },
        [](void* bytes, sf_count_t count, void* cursor) {
            return static_cast<sf_count_t>(cursorAt(cursor)->read(bytes, static_cast<std::size_t>(count)));
        },
        nullptr, [](void* cursor) { return static_cast<sf_count_t>(cursorAt(cursor)->position()); }};
    return &callbacks;
}

class SndfileDecoder final : public Decoder {
public:
    SndfileDecoder(std::unique_ptr<FileCursor> cursor, SndfileHandle handle, const SF_INFO& format,
                   const Chunks& chunks)
        : cursor_(std::move(cursor)), handle_(std::move(handle)),
          isFlac_((format.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_FLAC) {
        const char* comment = sf_get_string(handle_.get(), SF_STR_COMMENT);
        const bool lengthKnown = format.frames != SF_COUNT_MAX;
        info = {.sampleRateHz = format.samplerate,
                .layout = {},
                .frames = lengthKnown ? static_cast<std::size_t>(format.frames) : 0,
                .exactLength = lengthKnown,
                .origin = originOfComment(comment ? comment : ""),
                .coding = codingOf(format)};
        setLayout(static_cast<std::size_t>(format.channels), statedLayout(cursor_->section(), chunks, format));
    }

    std::size_t seek(std::size_t frame) override {
        // A seek that fails, as one past the end of a cut file does, leaves the file unusable.
        constexpr std::size_t margin = 8192;
        frame = std::min(frame, std::max(info.frames, margin) - margin);
        if (frame == 0) return 0;
        ended_ = sf_seek(handle_.get(), static_cast<sf_count_t>(frame), SEEK_SET) < 0;
        return decoded_ = frame;
    }

    std::size_t decode(float* interleaved, std::size_t frames) override {
        if (ended_) return 0;
        // Asked for more than there is, FLAC's decoder would go on into whatever follows the audio.
        if (info.exactLength) frames = std::min(frames, info.frames - decoded_);
        const auto count =
            static_cast<std::size_t>(sf_readf_float(handle_.get(), interleaved, static_cast<sf_count_t>(frames)));
        decoded_ += count;
        cursor_->throwAnyFailure();
        const bool failed = sf_error(handle_.get()) != SF_ERR_NO_ERROR;
        ended_ = failed || count == 0;
        if (ended_) checkEnd(failed);
        return count;
    }

private:
    /// FLAC's decoder fails alike at damage, at a cut, and at whatever follows audio of no stated length.
    void checkEnd(bool failed) {
        const FileSection& file = cursor_->section();
        const std::size_t audioBytes =
            isFlac_ && (failed || !cursor_->atEnd()) ? startOfUnmarkedTrailer(file) : file.size();
        const bool bytesAreLeft = cursor_->position() < audioBytes;
        if (failed && bytesAreLeft)
            throw InputError(file.path(), fmt::format("it is damaged after {:.1f} s ({})", secondsOf(decoded_),
                                                      sf_strerror(handle_.get())));
        if (decoded_ < info.frames)
            warnOfCut(decoded_, secondsOf(info.frames));
        else if (failed && audioBytes == file.size())
            warnOfCut(decoded_);
        else if (isFlac_ && bytesAreLeft)
            warnings.push_back(
                fmt::format("more follows the {:.2f} s that its header gives, and is not read", secondsOf(decoded_)));
    }

    std::unique_ptr<FileCursor> cursor_;
    SndfileHandle handle_;
    bool isFlac_, ended_ = false;
    std::size_t decoded_ = 0;
};

} // namespace

std::unique_ptr<Decoder> openWithSndfile(const FileSection& file, const Chunks& chunks, std::string& refusal) {
    const bool wrongLength = chunks.dataOffset && chunks.statedBytes != chunks.dataBytes;
    if (wrongLength && chunks.trueLength.bytes.empty())
        throw InputError(file.path(), "it holds more than the 4 GiB that its format can; convert it to RF64 or W64");
    // libsndfile takes all that follows the audio of a W64 file for more of it.
    const bool isW64 = chunks.dataOffset && file.textAt(0, 4) == "riff";
    auto cursor = std::make_unique<FileCursor>(
        chunks.dataOffset ? file.between(0, isW64 ? *chunks.dataOffset + chunks.dataBytes : file.size())
                          : withoutTrailingTags(file),
        chunks.trueLength);
    SF_INFO format{};
    auto handle =
        openSndfile([&] { return sf_open_virtual(cursorCallbacks(), SFM_READ, &format, cursor.get()); }, refusal);
    cursor->throwAnyFailure();
    if (!handle) return nullptr;
    return std::make_unique<SndfileDecoder>(std::move(cursor), std::move(handle), format, chunks);
}

} // namespace poise
