#include "engine/io/formats/chunks.h"

#include "engine/io/formats/bytes.h"
#include "engine/io/formats/tags.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace poise {
namespace {

/// These formats all lay out a chunk as a name, a size and a body.
struct ChunkSyntax {
    std::size_t firstChunkAt = 12, nameBytes = 4, sizeBytes = 4, alignment = 2;
    bool bigEndian = false, sizeCountsHeader = false;
    std::string_view audioName = "data";

    std::size_t headerBytes() const noexcept { return nameBytes + sizeBytes; }
    std::size_t aligned(std::size_t bytes) const noexcept { return (bytes + alignment - 1) / alignment * alignment; }
};

std::optional<ChunkSyntax> syntaxOf(const FileSection& file, Container container) {
    switch (container) {
    case Container::wav: return ChunkSyntax{.bigEndian = file.textAt(0, 4) == "RIFX"};
    case Container::aiff: return ChunkSyntax{.bigEndian = true, .audioName = "SSND"};
    case Container::caf: return ChunkSyntax{.firstChunkAt = 8, .sizeBytes = 8, .alignment = 1, .bigEndian = true};
    case Container::w64:
        return ChunkSyntax{
            .firstChunkAt = 40, .nameBytes = 16, .sizeBytes = 8, .alignment = 8, .sizeCountsHeader = true};
    default: return std::nullopt;
    }
}

constexpr std::array<std::string_view, 10> chunksOfUse{"fmt ", "ds64", "bext", "iXML", "LIST",
                                                       "COMM", "CHAN", "chan", "info", "desc"};

/// Chunks that programs put after the audio.
constexpr std::array<std::string_view, 24> trailingChunks{
    "LIST", "list", "iXML", "bext", "id3 ", "ID3 ", "cue ", "smpl", "inst", "acid", "JUNK", "junk",
    "axml", "cart", "levl", "_PMX", "MARK", "INST", "APPL", "ANNO", "COMT", "COMM", "info", "pakt"};

bool isPrintable(std::string_view bytes) {
    return std::ranges::all_of(bytes, [](char c) { return (c >= ' ' && c <= '~') || (c >= '\t' && c <= '\r'); });
}

class ChunkReader {
public:
    ChunkReader(const FileSection& file, const ChunkSyntax& syntax) : file_(file), syntax_(syntax) {}

    Chunks read() const {
        constexpr std::size_t mostBytesNeeded = 1U << 18U;
        constexpr std::size_t mostKept = 64;
        Chunks chunks{.bigEndian = syntax_.bigEndian};
        for (std::size_t at = syntax_.firstChunkAt; auto header = headerAt(at);) {
            at += syntax_.headerBytes();
            const std::string& name = header->name;
            if (name == syntax_.audioName && !chunks.dataOffset) {
                placeAudio(at, header->size, chunks);
                header->size = chunks.dataBytes;
            } else if (name == syntax_.audioName || name == "RIFF" || name == "FORM") {
                chunks.hasMoreAudio = true;
            } else if (std::ranges::count(chunksOfUse, name) > 0 && chunks.metadata.size() < mostKept) {
                chunks.metadata.push_back({name, file_.textAt(at, std::min(header->size, mostBytesNeeded))});
            }
            at += syntax_.aligned(std::min(header->size, file_.size()));
        }
        return chunks;
    }

private:
    struct Header {
        std::string name; ///< In W64, the first four bytes of the GUID.
        std::size_t size; ///< Of the body.
    };

    std::optional<Header> headerAt(std::size_t at) const {
        const std::string bytes = file_.textAt(at, syntax_.headerBytes());
        if (bytes.size() < syntax_.headerBytes()) return std::nullopt;
        Header header{bytes.substr(0, 4),
                      (syntax_.bigEndian ? bigEndianAt : littleEndianAt)(bytes, syntax_.nameBytes, syntax_.sizeBytes)};
        if (!syntax_.sizeCountsHeader) return isPrintable(header.name) ? std::optional(header) : std::nullopt;
        if (header.size < bytes.size() && header.name != syntax_.audioName) return std::nullopt;
        header.size -= std::min(header.size, bytes.size());
        return header;
    }

    void placeAudio(std::size_t at, std::size_t size, Chunks& chunks) const {
        // A program that writes to a pipe cannot go back to give the length.
        const bool unknown = syntax_.sizeBytes == 4 ? size == UINT32_MAX : size > INT64_MAX / 2;
        if (!unknown) chunks.statedBytes = size;
        if (unknown && !chunks["ds64"].empty()) chunks.statedBytes = littleEndianAt(chunks["ds64"], 8, 8);
        chunks.dataOffset = at;
        chunks.dataBytes = endOfAudio(at, chunks.statedBytes) - at;
        if (chunks.statedBytes == chunks.dataBytes) return;

        const std::size_t field = chunks.dataBytes + (syntax_.sizeCountsHeader ? syntax_.headerBytes() : 0);
        if (syntax_.sizeBytes == 4 && field > UINT32_MAX) return;
        chunks.trueLength.offset = at - syntax_.sizeBytes;
        for (std::size_t i = 0; i < syntax_.sizeBytes; ++i)
            chunks.trueLength.bytes += static_cast<char>(field >> (8 * i));
        if (syntax_.bigEndian) std::ranges::reverse(chunks.trueLength.bytes);
        if (unknown && !chunks["desc"].empty()) chunks.statedBytes = chunks.dataBytes; // CAF allows it.
    }

    std::size_t endOfAudio(std::size_t begin, std::optional<std::size_t> statedBytes) const {
        if (!statedBytes) return startOfTrailer(begin);
        if (*statedBytes >= file_.size() - begin) return file_.size();
        const std::size_t end = begin + *statedBytes;
        if (end == begin) return chunksFollow(end) ? end : startOfTrailer(end);

        const std::size_t wrappedEnd = end + ((file_.size() - end) >> 32U << 32U);
        if (syntax_.sizeBytes == 4 && wrappedEnd > end && noAudioFollows(wrappedEnd)) return wrappedEnd;
        return noAudioFollows(end) ? end : startOfTrailer(end);
    }

    bool noAudioFollows(std::size_t at) const {
        constexpr std::size_t leastAudioBytes = 1024;
        constexpr std::size_t mostPaddingBytes = 1U << 20U;
        // Some programs leave out the byte that pads a chunk of odd length.
        if (chunksFollow(syntax_.aligned(at)) || chunksFollow(at)) return true;
        const FileSection rest = withoutTrailingTags(file_.between(at, file_.size()));
        if (rest.size() < leastAudioBytes) return true;
        const std::string head = rest.textAt(0, mostPaddingBytes);
        const std::size_t padding = head.find_first_not_of('\0');
        if (padding == std::string::npos) return head.size() == rest.size();
        const auto next = std::string_view(head).substr(padding, leastAudioBytes);
        return startsAsTag(next) || (next.size() == leastAudioBytes && isPrintable(next)) || chunksFollow(at + padding);
    }

    /// A few bytes of audio may look like a chunk's header by chance, but not like a known one, or like several.
    bool chunksFollow(std::size_t at) const {
        const auto first = headerAt(at);
        return first && (std::ranges::count(trailingChunks, first->name) > 0 || chunksReachEnd(at));
    }

    bool chunksReachEnd(std::size_t at) const {
        constexpr int enough = 3;
        for (int chunks = 0; chunks < enough; ++chunks) {
            const auto header = headerAt(at);
            if (!header) return chunks > 0 && (at + 8 >= file_.size() || startsAsTag(file_.textAt(at, 8)));
            if (header->size > file_.size() - at - syntax_.headerBytes()) return false;
            at += syntax_.headerBytes() + syntax_.aligned(header->size);
        }
        return true;
    }

    /// Where audio ends whose length is not known: before any tags and chunks at the end of the file.
    std::size_t startOfTrailer(std::size_t earliest) const {
        constexpr std::size_t mostTrailerBytes = 1U << 16U;
        const FileSection rest = withoutTrailingTags(file_.between(earliest, file_.size()));
        const std::string tail = rest.lastBytes(mostTrailerBytes);
        const std::size_t tailAt = earliest + rest.size() - tail.size();
        std::size_t first = tail.size();
        for (const std::string_view name : trailingChunks)
            for (std::size_t at = tail.find(name); at < first; at = tail.find(name, at + 1))
                if (chunksReachEnd(tailAt + at)) first = at;
        return tailAt + first;
    }

    const FileSection& file_;
    ChunkSyntax syntax_;
};

} // namespace

std::string_view Chunks::operator[](std::string_view name) const noexcept {
    const auto found = std::ranges::find(metadata, name, &Chunk::name);
    return found == metadata.end() ? std::string_view() : found->body;
}

std::vector<std::string> Chunks::warnings(double seconds) const {
    std::vector<std::string> all;
    if (hasMoreAudio) all.emplace_back("a second recording follows in it, which is not read; save it by itself");
    if (!dataOffset || statedBytes == dataBytes) return all;
    if (seconds == 0.0) {
        all.emplace_back("it ends before its audio begins");
    } else {
        const double share = static_cast<double>(statedBytes.value_or(0)) / static_cast<double>(dataBytes);
        all.push_back(fmt::format("its header gives {}; reading the {:.2f} s that are there",
                                  statedBytes ? fmt::format("a length of {:.2f} s", share * seconds) : "no length",
                                  seconds));
    }
    return all;
}

FileSection withoutRepeatedHeaders(const FileSection& file, const Chunks& chunks) {
    constexpr std::size_t mostBytesBeforeAudio = 8; // Within its chunk, in AIFF and CAF.
    if (!chunks.dataOffset || chunks.statedBytes.value_or(0) > mostBytesBeforeAudio) return file;
    const std::string mark = file.textAt(0, 4);
    const std::size_t within = file.textAt(*chunks.dataOffset, mostBytesBeforeAudio + mark.size()).find(mark);
    if (within == std::string::npos) return file;
    const std::size_t headerBytes = *chunks.dataOffset + within;
    return file.between(headerBytes, file.size() - (file.lastBytes(headerBytes).starts_with(mark) ? headerBytes : 0));
}

Chunks findChunks(const FileSection& file, Container container) {
    const auto syntax = syntaxOf(file, container);
    return syntax ? ChunkReader(file, *syntax).read() : Chunks{};
}

} // namespace poise
