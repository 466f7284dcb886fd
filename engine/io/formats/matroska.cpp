#include "engine/io/formats/matroska.h"

#include "engine/io/formats/bytes.h"

#include <array>
#include <bit>
#include <cstdio>

namespace poise {
namespace {

/// The leading zeros of its first byte give the width of an EBML number (RFC 8794, section 4). It is 9 for no number.
std::size_t ebmlWidthAt(std::string_view bytes, std::size_t offset) {
    return static_cast<std::size_t>(std::countl_zero(static_cast<std::uint8_t>(byteAt(bytes, offset)))) + 1;
}

} // namespace

bool isCutMatroska(const FileSection& file) {
    constexpr std::size_t segmentId = 0x18538067;
    constexpr std::size_t clusterId = 0x1F43B675;
    FileCursor cursor(file);
    std::size_t end = file.size();
    for (std::size_t at = 0; at < end;) {
        std::array<char, 12> bytes{};
        cursor.seek(static_cast<std::int64_t>(at), SEEK_SET);
        const std::string_view header(bytes.data(), cursor.read(bytes.data(), bytes.size()));
        const std::size_t idBytes = ebmlWidthAt(header, 0);
        const std::size_t sizeBytes = ebmlWidthAt(header, idBytes);
        if (idBytes > 4 || sizeBytes > 8 || idBytes + sizeBytes > end - at) return true;
        at += idBytes + sizeBytes;

        // A browser cannot go back to give the sizes of the segment and its clusters, so their contents are walked.
        const std::size_t unknown = (std::size_t{1} << (7 * sizeBytes)) - 1;
        const std::size_t size = bigEndianAt(header, idBytes, sizeBytes) & unknown;
        const std::size_t id = bigEndianAt(header, 0, idBytes);
        if (size == unknown && (id == segmentId || id == clusterId)) continue;
        if (size > end - at) return true;
        if (id == segmentId)
            end = at + size;
        else
            at += size;
    }
    return false;
}

} // namespace poise
