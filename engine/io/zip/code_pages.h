#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace poise {

/// How many words of a name, among those that are not plain ASCII, are words for what a track may be.
using KnownWordCounter = std::size_t (*)(std::string_view name);

/// Names as one code page reads them.
struct CodePageReading {
    std::string_view codePage;      ///< Such as "Japanese (code page 932)".
    std::vector<std::string> names; ///< In UTF-8.
    bool isSure = false;            ///< It is far likelier than any other, and known words or the locale bear it out.
};

/// Reads names that one program wrote in an unknown code page. The likeliest reading is first, and a code page in which
/// they make no text has none. `locale` is the user's, such as "ja_JP.UTF-8".
std::vector<CodePageReading> readInCodePages(std::span<const std::string> names, KnownWordCounter knownWordsIn,
                                             std::string_view locale);

/// As the environment gives it, whether or not it is installed.
std::string localeOfUser();

} // namespace poise
