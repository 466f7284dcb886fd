#pragma once

#include <cstddef>
#include <string>
#include <string_view>

/// The fields of binary headers. Bytes beyond the end of a header count as zero, so a short one needs no checks.
namespace poise {

inline std::size_t byteAt(std::string_view bytes, std::size_t offset) noexcept {
    return offset < bytes.size() ? static_cast<unsigned char>(bytes[offset]) : 0U;
}

inline std::size_t littleEndianAt(std::string_view bytes, std::size_t offset, std::size_t width) noexcept {
    std::size_t value = 0;
    while (width > 0) value = value << 8U | byteAt(bytes, offset + --width);
    return value;
}

inline std::size_t bigEndianAt(std::string_view bytes, std::size_t offset, std::size_t width) noexcept {
    std::size_t value = 0;
    for (std::size_t i = 0; i < width; ++i) value = value << 8U | byteAt(bytes, offset + i);
    return value;
}

inline bool hasAt(std::string_view bytes, std::size_t offset, std::string_view text) noexcept {
    return offset <= bytes.size() && bytes.substr(offset).starts_with(text);
}

/// Up to its first zero byte.
inline std::string textBeforeZero(std::string_view bytes) {
    return std::string(bytes.substr(0, bytes.find('\0')));
}

} // namespace poise
