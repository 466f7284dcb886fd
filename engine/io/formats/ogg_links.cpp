#include "engine/io/formats/ogg_links.h"

#include "engine/io/formats/bytes.h"
#include "engine/support/errors.h"

#include <fmt/format.h>

namespace poise {
namespace {

constexpr std::string_view pageMark{"OggS\0", 5};

struct PageHeader {
    bool continuesPacket, startsStream, endsStream;
    std::int64_t granule; ///< Negative if no packet ends on the page.
    std::size_t end;
};

std::optional<PageHeader> pageHeaderAt(FileCursor& cursor, std::size_t at) {
    constexpr std::size_t fixedBytes = 27;
    std::array<char, fixedBytes + 255> bytes{};
    cursor.seek(static_cast<std::int64_t>(at), SEEK_SET);
    const std::string_view header(bytes.data(), cursor.read(bytes.data(), bytes.size()));
    const std::size_t segments = byteAt(header, fixedBytes - 1);
    if (!header.starts_with(pageMark) || header.size() < fixedBytes + segments) return std::nullopt;
    std::size_t end = at + fixedBytes + segments;
    for (std::size_t i = 0; i < segments; ++i) end += byteAt(header, fixedBytes + i);
    if (end > cursor.section().size()) return std::nullopt;
    return PageHeader{(byteAt(header, 5) & 1U) != 0, (byteAt(header, 5) & 2U) != 0, (byteAt(header, 5) & 4U) != 0,
                      static_cast<std::int64_t>(littleEndianAt(header, 6, 8)), end};
}

/// The size of the file if there is none.
std::size_t findPageMark(const FileSection& file, std::size_t from) {
    constexpr std::size_t step = 4096;
    for (; from < file.size(); from += step)
        if (const std::size_t at = file.textAt(from, step + pageMark.size()).find(pageMark); at != std::string::npos)
            return from + at;
    return file.size();
}

void addPage(const PageHeader& page, std::size_t offset, OggLink& link) {
    constexpr std::size_t bytesBetweenSeekPoints = 1U << 14U;
    if (page.startsStream) ++link.streams;
    link.isClosed = page.endsStream;
    if (page.granule <= 0) return;
    link.lastGranule = page.granule;
    if (!page.continuesPacket &&
        (link.seekPoints.empty() || offset - link.seekPoints.back().offset >= bytesBetweenSeekPoints))
        link.seekPoints.push_back({offset, page.granule});
}

} // namespace

std::vector<OggLink> oggLinksIn(const FileSection& file) {
    constexpr std::size_t mostLinks = 10'000;
    std::vector<OggLink> links;
    FileCursor cursor(file);
    std::size_t linkAt = 0;
    std::size_t searchFrom = 0; // A link that was cut has the next one's start within its last page.
    bool inHeaders = false;
    for (std::size_t at = 0; at < file.size();) {
        const auto page = pageHeaderAt(cursor, at);
        if (!page) {
            at = findPageMark(file, searchFrom);
            searchFrom = at + 1;
            continue;
        }
        if (links.empty() || (page->startsStream && !inHeaders)) {
            if (links.size() == mostLinks)
                throw InputError(file.path(), fmt::format("it is a chain of more than {} streams", mostLinks));
            if (!links.empty()) links.back().bytes = file.between(linkAt, at);
            linkAt = at;
            links.push_back({file.between(at, file.size())});
        }
        inHeaders = page->startsStream;
        addPage(*page, at - linkAt, links.back());
        searchFrom = at + 1;
        at = page->end;
    }
    cursor.throwAnyFailure();
    return links;
}

} // namespace poise
