#include "engine/io/text/text_file.h"

#include "engine/support/errors.h"

#include <utf8proc.h>

#include <array>
#include <istream>

namespace poise {
namespace {

void requireTextSize(std::size_t bytes, const std::filesystem::path& path) {
    if (bytes > mostTextBytes) throw InputError(path, "it is larger than the 16 MB that Poise reads as text");
}

std::string fromUtf16(std::string_view bytes, std::size_t highByte) {
    const auto unitAt = [&](std::size_t i) {
        return static_cast<unsigned char>(bytes[i + highByte]) * 256 +
               static_cast<unsigned char>(bytes[i + 1 - highByte]);
    };
    std::string text;
    for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
        int code = unitAt(i);
        if (code >= 0xD800 && code < 0xDC00 && i + 3 < bytes.size()) {
            i += 2;
            code = 0x10000 + (code - 0xD800) * 0x400 + unitAt(i) % 0x400;
        }
        std::array<utf8proc_uint8_t, 4> encoded{};
        text.append(encoded.begin(), encoded.begin() + utf8proc_encode_char(code, encoded.data()));
    }
    return text;
}

} // namespace

std::string decodeText(std::string bytes) {
    // Without a mark, UTF-16 shows itself by the zero byte of a first character that is ASCII.
    if (bytes.size() >= 2) {
        if (bytes.starts_with("\xFF\xFE") || bytes[1] == '\0')
            bytes = fromUtf16(bytes, 1);
        else if (bytes.starts_with("\xFE\xFF") || bytes[0] == '\0')
            bytes = fromUtf16(bytes, 0);
    }
    constexpr std::string_view mark = "\xEF\xBB\xBF";
    std::size_t start = 0;
    while (bytes.compare(start, mark.size(), mark) == 0) start += mark.size();
    bytes.erase(0, start);
    return bytes;
}

std::string readTextFile(const std::filesystem::path& path) {
    const File file(path);
    requireTextSize(file.size(), path);
    return decodeText(file.textAt(0, file.size()));
}

std::string readText(std::istream& stream, const std::filesystem::path& name) {
    std::string bytes;
    for (std::istreambuf_iterator<char> byte(stream), end; byte != end; ++byte) {
        bytes += *byte;
        requireTextSize(bytes.size(), name);
    }
    return decodeText(std::move(bytes));
}

PendingFile textFile(const std::filesystem::path& path, std::string_view text) {
    PendingFile pending(path);
    pending.file().writeAt(0, std::as_bytes(std::span(text)));
    return pending;
}

bool isUtf8(std::string_view text) noexcept {
    const auto* bytes = reinterpret_cast<const utf8proc_uint8_t*>(text.data());
    return utf8proc_decompose(bytes, std::ssize(text), nullptr, 0, utf8proc_option_t{}) >= 0;
}

} // namespace poise
