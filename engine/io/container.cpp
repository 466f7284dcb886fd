#include "engine/io/container.h"

#include "engine/io/formats/bytes.h"
#include "engine/io/formats/tags.h"
#include "engine/support/text.h"

#include <algorithm>
#include <array>

namespace poise {
namespace {

struct Extension {
    Container container;
    std::string_view text;
};

constexpr std::array knownExtensions = [] {
    using enum Container;
    return std::to_array<Extension>({{wav, ".wav"},
                                     {wav, ".wave"},
                                     {wav, ".bwf"},
                                     {wav, ".rf64"},
                                     {wav, ".amb"},
                                     {w64, ".w64"},
                                     {aiff, ".aif"},
                                     {aiff, ".aiff"},
                                     {aiff, ".aifc"},
                                     {caf, ".caf"},
                                     {flac, ".flac"},
                                     {mp3, ".mp3"},
                                     {vorbis, ".ogg"},
                                     {vorbis, ".oga"},
                                     {opus, ".opus"},
                                     {wavPack, ".wv"},
                                     {mp4, ".m4a"},
                                     {matroska, ".mka"},
                                     {aac, ".aac"}});
}();

constexpr std::size_t headBytes = 40;

/// The first bytes after any ID3 tags, padded with zeros.
std::string headOf(const File& file) {
    for (std::size_t offset = 0;;) {
        std::string head = file.textAt(offset, headBytes);
        head.resize(headBytes);
        if (id3TagBytes(head) == 0) return head;
        offset += id3TagBytes(head);
    }
}

/// MP3 and AAC share a sync word, and differ in the layer. Layer I is left out: UTF-16 text starts as it does.
Container mpegKindOf(std::string_view head) {
    if (byteAt(head, 0) != 0xFF || (byteAt(head, 1) & 0xE0U) != 0xE0) return Container::unknown;
    const std::size_t layerCode = byteAt(head, 1) & 0x06U;
    if (layerCode == 0) return Container::aac;
    return layerCode == 0x06 ? Container::unknown : Container::mp3;
}

} // namespace

Container containerOf(const File& file) {
    using enum Container;
    const std::string head = headOf(file);
    const auto has = [&head](std::size_t offset, std::string_view text) { return hasAt(head, offset, text); };
    if (has(8, "WAVE") && (has(0, "RIF") || has(0, "RF64") || has(0, "BW64"))) return wav;
    if (has(0, "riff") && has(24, "wave")) return w64;
    if (has(0, "FORM") && has(8, "AIF")) return aiff;
    if (has(0, "caff") && head[4] == '\0') return caf;
    if (has(0, "fLaC")) return flac;
    if (has(0, "OggS")) return has(28, "OpusHead") ? opus : vorbis;
    if (has(0, "wvpk")) return wavPack;
    if (has(4, "ftyp") || (head[0] == '\0' && (has(4, "moov") || has(4, "wide")))) return mp4;
    if (has(0, "\x1A\x45\xDF\xA3")) return matroska;
    if (has(0, "PK\3\4") || has(0, "PK\5\6")) return zip;
    return mpegKindOf(head);
}

std::string_view extensionOf(Container container) noexcept {
    const auto* found = std::ranges::find(knownExtensions, container, &Extension::container);
    return found == knownExtensions.end() ? "" : found->text;
}

bool isNamedAs(Container container, const std::filesystem::path& path) {
    const auto* found = std::ranges::find(knownExtensions, asciiLower(path.extension().string()), &Extension::text);
    return found != knownExtensions.end() && found->container == container;
}

bool hasAudioExtension(const std::filesystem::path& path) {
    return std::ranges::count(knownExtensions, asciiLower(path.extension().string()), &Extension::text) > 0;
}

bool hasOtherMediaExtension(const std::filesystem::path& path) {
    constexpr std::array extensions{".mp4", ".m4v",  ".m4b", ".m4r", ".mov", ".3gp",  ".3ga", ".mkv", ".webm", ".weba",
                                    ".ogv", ".avi",  ".wmv", ".wma", ".asf", ".flv",  ".mxf", ".ts",  ".mts",  ".m2ts",
                                    ".mpg", ".mpeg", ".vob", ".mp2", ".ac3", ".eac3", ".ec3", ".dts", ".amr",  ".ape",
                                    ".tta", ".tak",  ".mpc", ".dsf", ".dff", ".au",   ".snd", ".voc", ".sd2",  ".ra"};
    return std::ranges::count(extensions, asciiLower(path.extension().string())) > 0;
}

} // namespace poise
