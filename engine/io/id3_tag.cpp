#include "engine/io/id3_tag.h"

namespace poise {
namespace {

using namespace std::string_literals;

/// Seven bits in each of four bytes, so that no size looks like the start of an MP3 frame.
std::string syncsafe(std::size_t size) {
    std::string bytes;
    for (const unsigned shift : {21U, 14U, 7U, 0U}) bytes += static_cast<char>((size >> shift) & 0x7FU);
    return bytes;
}

std::string id3TextFrame(const std::string& name, const std::string& text) {
    const std::string body = "\x03"s + text + '\0'; // 3 stands for UTF-8.
    return name + syncsafe(body.size()) + "\0\0"s + body;
}

} // namespace

std::string id3TagOf(const OutputTags& tags, Origin origin) {
    std::string frames;
    if (!tags.title.empty()) frames += id3TextFrame("TIT2", tags.title);
    if (!tags.artist.empty()) frames += id3TextFrame("TPE1", tags.artist);
    // A comment starts with its language and an empty description.
    if (origin != Origin::elsewhere) frames += id3TextFrame("COMM", "eng\0"s + commentFor(origin));
    return "ID3\x04\0\0"s + syncsafe(frames.size()) + frames;
}

} // namespace poise
