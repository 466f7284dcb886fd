#include "engine/roles/name_words.h"

#include <utf8proc.h>

#include <algorithm>
#include <array>

namespace poise {
namespace {

using Code = utf8proc_int32_t;

enum class Kind { separator, digit, upper, lower, accent, hiragana, katakana, han, hangul, longVowel };

struct Character {
    Code code = 0;
    Kind kind = Kind::separator;
    std::size_t begin = 0, end = 0;
};

constexpr Code breve = 0x0306;
constexpr Code dakuten = 0x3099;
constexpr Code handakuten = 0x309A;

struct Block {
    Code first, last;
    Kind kind;
};

/// The letters of Japanese, Chinese and Korean, in their full-width, half-width and decomposed forms.
constexpr std::array<Block, 14> eastAsianBlocks{{
    {0x1100, 0x11FF, Kind::hangul},
    {0x3005, 0x3005, Kind::han},
    {0x3041, 0x3096, Kind::hiragana},
    {0x3099, 0x309C, Kind::accent},
    {0x30A1, 0x30FA, Kind::katakana},
    {0x30FC, 0x30FC, Kind::longVowel},
    {0x3400, 0x9FFF, Kind::han},
    {0xAC00, 0xD7A3, Kind::hangul},
    {0xF900, 0xFAFF, Kind::han},
    {0xFF66, 0xFF6F, Kind::katakana},
    {0xFF70, 0xFF70, Kind::longVowel},
    {0xFF71, 0xFF9D, Kind::katakana},
    {0xFF9E, 0xFF9F, Kind::accent},
    {0x20000, 0x323AF, Kind::han},
}};

Kind kindOf(Code code) {
    for (const auto& block : eastAsianBlocks) {
        if (code < block.first) break;
        if (code <= block.last) return block.kind;
    }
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

/// The character at byte `at`.
Character characterAt(std::string_view text, std::size_t at) {
    const auto* bytes = reinterpret_cast<const utf8proc_uint8_t*>(text.data() + at);
    Code code = 0;
    const auto length = utf8proc_iterate(bytes, static_cast<utf8proc_ssize_t>(text.size() - at), &code);
    if (length < 1) code = *bytes;
    return {code, kindOf(code), at, at + (length < 1 ? 1 : static_cast<std::size_t>(length))};
}

/// A combining accent becomes part of the character before it, so that NFC and NFD split alike.
std::vector<Character> decode(std::string_view name) {
    std::vector<Character> characters;
    characters.reserve(name.size());
    for (std::size_t at = 0; at < name.size();) {
        auto character = characterAt(name, at);
        at = character.end;
        const auto before = characters.empty() ? Kind::separator : characters.back().kind;
        if (character.kind == Kind::longVowel)
            character.kind = before == Kind::hiragana || before == Kind::katakana ? before : Kind::separator;
        if (character.kind != Kind::accent)
            characters.push_back(character);
        else if (!characters.empty())
            characters.back().end = at;
    }
    return characters;
}

/// Most marks are accents, but these make other letters: "ベース" is not "ペース", and "й" is not "и".
bool makesAnotherLetter(Code letter, Code mark) noexcept {
    return mark == dakuten || mark == handakuten || (letter == U'и' && mark == breve);
}

void appendFolded(std::vector<Code>& folded, Code code) {
    if (utf8proc_tolower(code) == U'œ') { // Unicode has no decomposition for the ligature in "chœur".
        folded.insert(folded.end(), {'o', 'e'});
        return;
    }
    constexpr auto options = static_cast<utf8proc_option_t>(UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD);
    std::array<Code, 18> parts{}; // The longest decomposition in Unicode.
    int boundaryState = 0;
    const auto count = utf8proc_decompose_char(code, parts.data(), std::ssize(parts), options, &boundaryState);
    for (std::ptrdiff_t i = 0; i < count && i < std::ssize(parts); ++i) {
        const auto part = parts[static_cast<std::size_t>(i)];
        const auto kind = kindOf(part);
        constexpr Code toKatakana = U'ア' - U'あ';
        const bool dropped =
            kind == Kind::accent ? folded.empty() || !makesAnotherLetter(folded.back(), part) : part == ' ';
        if (!dropped) folded.push_back(kind == Kind::hiragana ? part + toKatakana : part);
    }
}

/// Kana and Hangul are composed again, so that no word is found in a part of a syllable.
std::string fold(std::string_view word) {
    std::vector<Code> folded;
    for (std::size_t at = 0; at < word.size();) {
        const auto character = characterAt(word, at);
        appendFolded(folded, character.code);
        at = character.end;
    }
    const auto count = utf8proc_normalize_utf32(folded.data(), std::ssize(folded), UTF8PROC_COMPOSE);
    folded.resize(static_cast<std::size_t>(std::max<utf8proc_ssize_t>(count, 0)));

    std::string text;
    for (const auto code : folded) {
        std::array<utf8proc_uint8_t, 4> bytes{};
        text.append(bytes.begin(), bytes.begin() + utf8proc_encode_char(code, bytes.data()));
    }
    return text;
}

bool startsWord(Kind before, Kind here, Kind after) {
    const auto hasCase = [](Kind kind) { return kind == Kind::upper || kind == Kind::lower; };
    if (!hasCase(before) || !hasCase(here)) return before != here;
    // The second case is the V of "LDVox".
    return here == Kind::upper && (before == Kind::lower || after == Kind::lower);
}

Gap gapOf(std::string_view between) {
    if (between.empty()) return Gap::none;
    const auto holds = [&](std::string_view text) { return between.find(text) != std::string_view::npos; };
    if (holds("_") || holds(" - ") || holds(" – ")) return Gap::field;
    return holds("(") || holds("[") ? Gap::bracket : Gap::space;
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
        words.back().end = character.end;
    }
    for (auto& word : words) word.text = fold(name.substr(word.begin, word.end - word.begin));
    return words;
}

Script scriptOf(std::string_view word) {
    if (word.empty()) return Script::alphabet;
    switch (characterAt(word, 0).kind) {
    case Kind::hiragana:
    case Kind::katakana: return Script::kana;
    case Kind::han: return Script::han;
    case Kind::hangul: return Script::hangul;
    default: return Script::alphabet;
    }
}

} // namespace poise
