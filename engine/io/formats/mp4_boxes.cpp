#include "engine/io/formats/mp4_boxes.h"

#include "engine/io/formats/bytes.h"

#include <algorithm>

namespace poise {
namespace {

void addBoxesIn(const FileSection& parent, std::string_view type, std::vector<FileSection>& found) {
    for (std::size_t at = 0; at + 8 <= parent.size();) {
        const std::string header = parent.textAt(at, 16);
        std::size_t size = bigEndianAt(header, 0, 4);
        const std::size_t headerBytes = size == 1 ? 16 : 8;
        if (size == 1) size = bigEndianAt(header, 8, 8);
        if (size == 0) size = parent.size() - at;
        if (size < headerBytes || size > parent.size() - at) break;
        if (hasAt(header, 4, type)) found.push_back(parent.between(at + headerBytes, at + size));
        at += size;
    }
}

/// The start of the first such box.
std::string boxText(const FileSection& parent, std::initializer_list<std::string_view> route) {
    constexpr std::size_t mostBytes = 1U << 20U;
    const auto boxes = boxesAt(parent, route);
    return boxes.empty() ? std::string() : boxes.front().textAt(0, mostBytes);
}

/// Times are 64 bits wide in a box of version 1.
std::size_t timeBytesIn(std::string_view box) {
    return byteAt(box, 0) == 1 ? 8 : 4;
}

/// What the header of a movie or of a track's media says.
struct Mp4Clock {
    explicit Mp4Clock(std::string_view header)
        : ticksPerSecond(static_cast<double>(bigEndianAt(header, 4 + 2 * timeBytesIn(header), 4))),
          ticks(static_cast<double>(bigEndianAt(header, 8 + 2 * timeBytesIn(header), timeBytesIn(header)))) {}

    double ticksPerSecond, ticks;
};

std::vector<Mp4Edit> editsOf(const FileSection& trak, const Mp4Clock& movie) {
    const std::string list = boxText(trak, {"edts", "elst"});
    const Mp4Clock media(boxText(trak, {"mdia", "mdhd"}));
    if (movie.ticksPerSecond == 0.0 || media.ticksPerSecond == 0.0) return {};
    const std::size_t width = timeBytesIn(list);
    std::vector<Mp4Edit> edits;
    double startSeconds = 0.0;
    for (std::size_t at = 8; at + 2 * width + 4 <= list.size(); at += 2 * width + 4) {
        const double seconds = static_cast<double>(bigEndianAt(list, at, width)) / movie.ticksPerSecond;
        const double from = static_cast<double>(bigEndianAt(list, at + width, width)) / media.ticksPerSecond;
        const double left = media.ticks / media.ticksPerSecond - from;
        const bool isSilence = byteAt(list, at + width) == 0xFF;
        // The movie's clock often counts only milliseconds, so the media's gives the length where the two agree.
        if (!isSilence && seconds > 0.0 && left > 0.0)
            edits.push_back({startSeconds, from, left < seconds + 1.0 / movie.ticksPerSecond ? left : seconds});
        startSeconds += seconds;
    }
    return edits;
}

} // namespace

std::vector<FileSection> boxesAt(const FileSection& parent, std::initializer_list<std::string_view> route) {
    std::vector<FileSection> boxes{parent};
    for (const std::string_view type : route) {
        std::vector<FileSection> within;
        for (const FileSection& box : boxes) addBoxesIn(box, type, within);
        boxes = std::move(within);
    }
    return boxes;
}

std::vector<Mp4AudioTrack> audioTracksIn(const FileSection& mp4) {
    const auto movies = boxesAt(mp4, {"moov"});
    if (movies.empty()) return {};
    const Mp4Clock clock(boxText(movies.front(), {"mvhd"}));
    const bool fragmented = !boxesAt(movies.front(), {"mvex"}).empty(); // Its lengths are of the first fragment alone.
    const bool isByFfmpeg = boxText(movies.front(), {"udta", "\xA9swr"}).find("Lavf") != std::string::npos;

    std::vector<Mp4AudioTrack> tracks;
    for (const FileSection& trak : boxesAt(movies.front(), {"trak"})) {
        if (!hasAt(boxText(trak, {"mdia", "hdlr"}), 8, "soun")) continue;
        Mp4AudioTrack& track = tracks.emplace_back();
        track.name = textBeforeZero(boxText(trak, {"udta", "name"}));
        if (isByFfmpeg) track.writer = LayoutWriter::ffmpeg;
        if (!fragmented) track.edits = editsOf(trak, clock);
        // The boxes of a sample description follow fields whose length depends on the codec.
        const std::string description = boxText(trak, {"mdia", "minf", "stbl", "stsd"});
        track.isAmbisonic = description.find("SA3D") != std::string::npos;
        if (const std::size_t at = description.find("chan"); at != std::string::npos)
            track.channelLayout = description.substr(std::min(at + 8, description.size()));
    }
    return tracks;
}

} // namespace poise
