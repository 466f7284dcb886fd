#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace poise {

/// What stands between a word and the one before it.
enum class Gap {
    none,    ///< Only a change of case or script, or between letters and digits: "SnrTop", "Tom1".
    space,   ///< Spaces or light punctuation.
    bracket, ///< An opening bracket.
    field,   ///< An underscore or a spaced dash, which people put between a title and a track's own name.
};

/// A run of letters or of digits in a name.
struct NameWord {
    std::string text;               ///< In lower case or katakana, and without accents.
    std::size_t begin = 0, end = 0; ///< Its bytes in the name.
    Gap gap = Gap::field;
};

/// Splits at punctuation, digits, camelCase and changes of script. Bytes that are not valid UTF-8 are read as Latin-1,
/// which is what old archives of sessions hold.
std::vector<NameWord> splitWords(std::string_view name);

/// All but an alphabet are written with few spaces or none.
enum class Script { alphabet, kana, han, hangul };

Script scriptOf(std::string_view word);

inline bool isNumber(std::string_view word) noexcept {
    return !word.empty() && word.find_first_not_of("0123456789") == std::string_view::npos;
}

} // namespace poise
