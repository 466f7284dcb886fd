#include "engine/io/formats/tags.h"

#include "engine/io/formats/bytes.h"

#include <charconv>

namespace poise {
namespace {

constexpr std::size_t id3HeaderBytes = 10;

/// From an ID3v2 header, or from a footer, which repeats it.
std::size_t bytesOfId3Tag(std::string_view header) {
    const bool hasFooter = (byteAt(header, 5) & 0x10U) != 0;
    return (hasFooter ? 2 : 1) * id3HeaderBytes +
           (byteAt(header, 6) << 21U | byteAt(header, 7) << 14U | byteAt(header, 8) << 7U | byteAt(header, 9));
}

/// The length of the tag that ends with these bytes, or zero.
std::size_t lastTagBytes(std::string_view tail) {
    const auto last = [tail](std::size_t count) {
        return count <= tail.size() ? tail.substr(tail.size() - count) : "";
    };
    if (const auto footer = last(32); footer.starts_with("APETAGEX")) {
        const bool hasHeader = (byteAt(footer, 23) & 0x80U) != 0;
        return littleEndianAt(footer, 12, 4) + (hasHeader ? footer.size() : 0);
    }
    if (const auto footer = last(15); footer.ends_with("LYRICS200")) {
        std::size_t bytes = 0;
        std::from_chars(footer.data(), footer.data() + 6, bytes);
        return bytes + footer.size();
    }
    if (const auto footer = last(id3HeaderBytes); footer.starts_with("3DI\4")) return bytesOfId3Tag(footer);
    if (!last(128).starts_with("TAG")) return 0;
    return last(128 + 227).starts_with("TAG+") ? 128 + 227 : 128;
}

} // namespace

std::size_t id3TagBytes(std::string_view head) noexcept {
    return head.starts_with("ID3") ? bytesOfId3Tag(head) : 0;
}

bool startsAsTag(std::string_view head) noexcept {
    return head.starts_with("ID3") || head.starts_with("TAG") || head.starts_with("APETAGEX") ||
           head.starts_with("LYRICS");
}

FileSection withoutLeadingTags(const FileSection& file) {
    std::size_t begin = 0;
    while (const std::size_t bytes = id3TagBytes(file.textAt(begin, id3HeaderBytes))) begin += bytes;
    return file.between(begin, file.size());
}

FileSection withoutTrailingTags(const FileSection& file) {
    for (FileSection rest = file;;) {
        const std::size_t bytes = lastTagBytes(rest.lastBytes(512));
        if (bytes == 0 || bytes > rest.size()) return rest;
        rest = rest.between(0, rest.size() - bytes);
    }
}

std::size_t startOfUnmarkedTrailer(const FileSection& file) {
    constexpr std::size_t stepBytes = 1U << 22U;
    constexpr std::size_t fewestZeros = 8;
    std::string tail = file.lastBytes(stepBytes);
    for (std::size_t at = tail.find("ID3"); at != std::string::npos; at = tail.find("ID3", at + 1))
        if (at + id3TagBytes(std::string_view(tail).substr(at)) == tail.size()) return file.size() - tail.size() + at;
    std::size_t end = file.size();
    for (; !tail.empty() && tail.find_last_not_of('\0') == std::string::npos;
         tail = file.between(0, end).lastBytes(stepBytes))
        end -= tail.size();
    end -= tail.size() - (tail.find_last_not_of('\0') + 1);
    return file.size() - end < fewestZeros ? file.size() : end;
}

} // namespace poise
