#pragma once

#include "engine/io/formats/ffmpeg_library.h"
#include "engine/io/formats/file_section.h"

namespace poise {

/// FFmpeg frees its objects through a pointer to the pointer.
template <class T>
struct FfmpegRelease {
    void (*release)(T**);
    void operator()(T* object) const noexcept { release(&object); }
};
template <class T>
using FfmpegOwned = std::unique_ptr<T, FfmpegRelease<T>>;

enum class EditLists { followed, ignored };

/// A file that one of FFmpeg's demuxers has opened.
class FfmpegInput {
public:
    /// Null if FFmpeg does not know the format. Throws an `InputError` if its libraries are not installed.
    static std::unique_ptr<FfmpegInput> open(const FileSection& file, EditLists editLists);

    FfmpegInput(const FfmpegLibrary& library, const FileSection& file);
    FfmpegInput(const FfmpegInput&) = delete;
    FfmpegInput& operator=(const FfmpegInput&) = delete;
    ~FfmpegInput();

    const FileSection& file() const noexcept { return cursor_.section(); }
    AVFormatContext& format() const noexcept { return *format_; }
    std::span<AVStream*> streams() const noexcept { return {format_->streams, format_->nb_streams}; }
    std::vector<AVStream*> audioStreams() const;

    /// A cover image does not count.
    bool hasPicture() const noexcept;

    /// The time at which the first of its streams starts.
    double startSeconds() const noexcept;

    /// The name that a person or a recorder gave to a stream, or else nothing.
    std::string titleOf(const AVStream& stream) const;

    /// As `av_read_frame`, but a failure of the disk throws.
    int readPacket(AVPacket& packet);
    bool hasReachedEnd() const noexcept { return io_->eof_reached != 0; }

    const FfmpegLibrary& av;

private:
    FileCursor cursor_;
    AVIOContext* io_ = nullptr;
    AVFormatContext* format_ = nullptr;
};

} // namespace poise
