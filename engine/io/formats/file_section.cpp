#include "engine/io/formats/file_section.h"

#include <algorithm>
#include <cstdio>
#include <cstring>

namespace poise {

FileSection::FileSection(File file) : file_(std::make_shared<const File>(std::move(file))), size_(file_->size()) {}

FileSection FileSection::between(std::size_t begin, std::size_t end) const {
    end = std::min(end, size_);
    begin = std::min(begin, end);
    FileSection part = *this;
    part.begin_ += begin;
    part.size_ = end - begin;
    return part;
}

std::size_t FileSection::readAt(std::size_t offset, std::span<std::byte> bytes) const {
    return offset < size_ ? file_->readAt(begin_ + offset, bytes.first(std::min(bytes.size(), size_ - offset))) : 0;
}

std::string FileSection::textAt(std::size_t offset, std::size_t count) const {
    return offset < size_ ? file_->textAt(begin_ + offset, std::min(count, size_ - offset)) : std::string();
}

std::size_t FileCursor::read(void* bytes, std::size_t count) noexcept {
    const std::span out(static_cast<std::byte*>(bytes), count);
    try {
        count = fetch(out);
    } catch (...) {
        failure_ = std::current_exception();
        return 0;
    }
    const std::size_t patchEnd = std::min(position_ + count, patch_.offset + patch_.bytes.size());
    for (std::size_t at = std::max(position_, patch_.offset); at < patchEnd; ++at)
        out[at - position_] = static_cast<std::byte>(patch_.bytes[at - patch_.offset]);
    position_ += count;
    return count;
}

std::size_t FileCursor::fetch(std::span<std::byte> bytes) {
    constexpr std::size_t bufferBytes = 8192;
    if (bytes.empty() || bytes.size() >= bufferBytes / 2) return section_.readAt(position_, bytes);
    if (position_ < bufferAt_ || position_ + bytes.size() > bufferAt_ + buffer_.size()) {
        buffer_ = section_.textAt(position_, bufferBytes);
        bufferAt_ = position_;
    }
    return buffer_.copy(reinterpret_cast<char*>(bytes.data()), bytes.size(), position_ - bufferAt_);
}

std::int64_t FileCursor::seek(std::int64_t offset, int from) noexcept {
    auto wanted = static_cast<std::size_t>(offset);
    if (from != SEEK_SET) wanted += from == SEEK_END ? section_.size() : position_;
    return wanted > INT64_MAX ? -1 : static_cast<std::int64_t>(position_ = wanted);
}

void FileCursor::throwAnyFailure() const {
    if (failure_) std::rethrow_exception(failure_);
}

} // namespace poise
