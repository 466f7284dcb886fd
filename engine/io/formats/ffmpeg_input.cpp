#include "engine/io/formats/ffmpeg_input.h"

#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <algorithm>

namespace poise {
namespace {

int readForFfmpeg(void* cursor, std::uint8_t* bytes, int count) {
    const std::size_t done = static_cast<FileCursor*>(cursor)->read(bytes, static_cast<std::size_t>(count));
    return done == 0 ? AVERROR_EOF : static_cast<int>(done);
}

std::int64_t seekForFfmpeg(void* opaque, std::int64_t offset, int from) {
    auto* cursor = static_cast<FileCursor*>(opaque);
    if ((from & AVSEEK_SIZE) != 0) return static_cast<std::int64_t>(cursor->section().size());
    return cursor->seek(offset, from & ~AVSEEK_FORCE);
}

} // namespace

std::unique_ptr<FfmpegInput> FfmpegInput::open(const FileSection& file, EditLists editLists) {
    const FfmpegLibrary* av = FfmpegLibrary::get();
    if (!av)
        throw InputError(file.path(), fmt::format("it is not in a format that Poise reads without FFmpeg's libraries; "
                                                  "install the package {}",
                                                  FfmpegLibrary::package));
    auto input = std::make_unique<FfmpegInput>(*av, file);

    // FFmpeg also reads playlists, which would let a file send it to other files or to the network.
    AVDictionary* options = nullptr;
    av->setOption(&options, "protocol_whitelist", "none", 0);
    av->setOption(&options, "format_whitelist",
                  "mov,matroska,avi,asf,flv,mpegts,mpeg,mxf,aac,ac3,eac3,amr,ape,tta,wv,caf,flac,ogg,mp3,wav,w64,aiff",
                  0);
    if (editLists == EditLists::ignored) av->setOption(&options, "ignore_editlist", "1", 0);
    const bool opened =
        av->openInput(&input->format_, "", nullptr, &options) >= 0 && av->findStreamInfo(input->format_, nullptr) >= 0;
    av->freeOptions(&options);
    input->cursor_.throwAnyFailure();
    return opened ? std::move(input) : nullptr;
}

FfmpegInput::FfmpegInput(const FfmpegLibrary& library, const FileSection& file) : av(library), cursor_(file) {
    constexpr int bufferBytes = 1 << 15;
    auto* buffer = static_cast<unsigned char*>(av.allocBytes(bufferBytes));
    if (buffer) io_ = av.allocIo(buffer, bufferBytes, 0, &cursor_, readForFfmpeg, nullptr, seekForFfmpeg);
    if (io_) format_ = av.allocInput();
    if (!format_) {
        av.freeBytes(buffer);
        av.freeIo(&io_);
        throw std::bad_alloc();
    }
    format_->pb = io_;
}

FfmpegInput::~FfmpegInput() {
    if (format_) format_->flags |= AVFMT_FLAG_CUSTOM_IO;
    av.closeInput(&format_);
    av.freeBytes(io_->buffer); // It may have put another in place of the first.
    av.freeIo(&io_);
}

std::vector<AVStream*> FfmpegInput::audioStreams() const {
    std::vector<AVStream*> audio;
    std::ranges::copy_if(streams(), std::back_inserter(audio),
                         [](const AVStream* each) { return each->codecpar->codec_type == AVMEDIA_TYPE_AUDIO; });
    return audio;
}

bool FfmpegInput::hasPicture() const noexcept {
    return std::ranges::any_of(streams(), [](const AVStream* each) {
        return each->codecpar->codec_type == AVMEDIA_TYPE_VIDEO &&
               (each->disposition & AV_DISPOSITION_ATTACHED_PIC) == 0;
    });
}

double FfmpegInput::startSeconds() const noexcept {
    return format_->start_time == AV_NOPTS_VALUE ? 0.0 : static_cast<double>(format_->start_time) / AV_TIME_BASE;
}

std::string FfmpegInput::titleOf(const AVStream& stream) const {
    if (const AVDictionaryEntry* title = av.findEntry(stream.metadata, "title", nullptr, 0))
        return trimmed(title->value);

    // In MP4 the handler's name serves as a title, unless it only names the program that wrote the file.
    const AVDictionaryEntry* handler = av.findEntry(stream.metadata, "handler_name", nullptr, 0);
    const std::string name = handler ? trimmed(handler->value) : "";
    constexpr std::array programs{"handle", "media", "gpac", "produced by", "gopro", "bento4"};
    const auto isIn = [lower = asciiLower(name)](const char* word) { return lower.find(word) != std::string::npos; };
    return std::ranges::any_of(programs, isIn) ? "" : name;
}

int FfmpegInput::readPacket(AVPacket& packet) {
    av.clearPacket(&packet);
    const int result = av.readPacket(format_, &packet);
    cursor_.throwAnyFailure();
    return result;
}

} // namespace poise
