#pragma once

#include "engine/io/file.h"

#include <exception>
#include <memory>

namespace poise {

/// A run of a file's bytes, which is read as if it were the whole file. Copies share one open file.
class FileSection {
public:
    explicit FileSection(File file);

    const File& file() const noexcept { return *file_; }
    const std::filesystem::path& path() const noexcept { return file_->path(); }
    std::size_t offsetInFile() const noexcept { return begin_; }
    std::size_t size() const noexcept { return size_; }

    /// As far as it lies within this one.
    FileSection between(std::size_t begin, std::size_t end) const;

    /// Both return fewer bytes than asked for only at the end.
    std::size_t readAt(std::size_t offset, std::span<std::byte> bytes) const;
    std::string textAt(std::size_t offset, std::size_t count) const;

    std::string lastBytes(std::size_t count) const { return textAt(size_ - std::min(size_, count), count); }

private:
    std::shared_ptr<const File> file_;
    std::size_t begin_ = 0, size_;
};

/// Bytes that are read in place of a file's own, where its header is wrong.
struct Patch {
    std::size_t offset = 0;
    std::string bytes{};
};

/// A buffered position in a section, for the callbacks of C libraries. They must not throw, so a failure to read looks
/// like the end of the file until `throwAnyFailure` is called.
class FileCursor {
public:
    explicit FileCursor(FileSection section, Patch patch = {})
        : section_(std::move(section)), patch_(std::move(patch)) {}

    const FileSection& section() const noexcept { return section_; }
    std::size_t position() const noexcept { return position_; }
    bool atEnd() const noexcept { return position_ >= section_.size(); }

    std::size_t read(void* bytes, std::size_t count) noexcept;

    /// As `lseek`.
    std::int64_t seek(std::int64_t offset, int from) noexcept;

    void throwAnyFailure() const;

private:
    std::size_t fetch(std::span<std::byte> bytes);

    FileSection section_;
    Patch patch_;
    std::size_t position_ = 0, bufferAt_ = 0;
    std::string buffer_;
    std::exception_ptr failure_;
};

} // namespace poise
