#include "engine/roles/name_words.h"

#include <utf8proc.h>

#include <array>

namespace poise {
namespace {

enum class Kind { separator, digit, upper, lower, accent };

struct Character {
    utf8proc_int32_t code = 0;
    Kind kind = Kind::separator;
    std::size_t begin = 0, end = 0;
};

Kind kindOf(utf8proc_int32_t code) {
    switch (utf8proc_category(code)) {
    case UTF8PROC_CATEGORY_ND: return Kind::digit;
    case UTF8PROC_CATEGORY_LU:
    case UTF8PROC_CATEGORY_LT: return Kind::upper;
    case UTF8PROC_CATEGORY_LL:
    case UTF8PROC_CATEGORY_LM:
    case UTF8PROC_CATEGORY_LO: return Kind::lower;
    case UTF8PROC_CATEGORY_MN:
    case UTF8PROC_CATEGORY_MC: return Kind::accent;
    default: return Kind::separator;
    }
}

/// A combining accent becomes part of the character before it, so that NFC and NFD split alike.
std::vector<Character> decode(std::string_view name) {
    std::vector<Character> characters;
    characters.reserve(name.size());
    for (std::size_t at = 0; at < name.size();) {
        const auto* bytes = reinterpret_cast<const utf8proc_uint8_t*>(name.data() + at);
        utf8proc_int32_t code = 0;
        const auto length = utf8proc_iterate(bytes, static_cast<utf8proc_ssize_t>(name.size() - at), &code);
        if (length < 1) code = *bytes;
        const auto end = at + (length < 1 ? 1 : static_cast<std::size_t>(length));
        const auto kind = kindOf(code);
        if (kind != Kind::accent)
            characters.push_back({code, kind, at, end});
        else if (!characters.empty())
            characters.back().end = end;
        at = end;
    }
    return characters;
}

void appendFolded(std::string& text, utf8proc_int32_t code) {
    if (code < 0x80) {
        text += static_cast<char>(utf8proc_tolower(code));
        return;
    }
    if (utf8proc_tolower(code) == U'œ') { // Unicode has no decomposition for the ligature in "chœur".
        text += "oe";
        return;
    }
    constexpr auto options =
        static_cast<utf8proc_option_t>(UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_STRIPMARK);
    std::array<utf8proc_int32_t, 18> parts{}; // The longest decomposition in Unicode.
    int boundaryState = 0;
    const auto count = utf8proc_decompose_char(code, parts.data(), std::ssize(parts), options, &boundaryState);
    for (std::ptrdiff_t i = 0; i < count && i < std::ssize(parts); ++i) {
        std::array<utf8proc_uint8_t, 4> bytes{};
        const auto length = utf8proc_encode_char(parts[static_cast<std::size_t>(i)], bytes.data());
        text.append(bytes.begin(), bytes.begin() + length);
    }
}

bool startsWord(Kind before, Kind here, Kind after) {
    if (before == Kind::separator || (before == Kind::digit) != (here == Kind::digit)) return true;
    // The second case is the V of "LDVox".
    return here == Kind::upper && (before == Kind::lower || after == Kind::lower);
}

Gap gapOf(std::string_view between) {
    if (between.empty()) return Gap::none;
    const auto holds = [&](std::string_view text) { return between.find(text) != std::string_view::npos; };
    return holds("_") || holds(" - ") || holds(" – ") ? Gap::field : Gap::space;
}

} // namespace

std::vector<NameWord> splitWords(std::string_view name) {
    const auto characters = decode(name);
    const auto kindAt = [&](std::size_t i) { return i < characters.size() ? characters[i].kind : Kind::separator; };

    std::vector<NameWord> words;
    for (std::size_t i = 0; i < characters.size(); ++i) {
        const auto& character = characters[i];
        if (character.kind == Kind::separator) continue;
        if (words.empty()) {
            words.push_back({"", character.begin, character.end, Gap::field});
        } else if (startsWord(kindAt(i - 1), character.kind, kindAt(i + 1))) {
            const auto between = name.substr(words.back().end, character.begin - words.back().end);
            words.push_back({"", character.begin, character.end, gapOf(between)});
        }
        appendFolded(words.back().text, character.code);
        words.back().end = character.end;
    }
    return words;
}

} // namespace poise
