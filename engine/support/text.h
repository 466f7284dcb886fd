#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace poise {

std::string asciiLower(std::string_view text);

/// Without white space at either end.
std::string trimmed(std::string_view text);

/// Each part without the spaces around it.
std::vector<std::string> splitAt(std::string_view separators, std::string_view text);

/// One line of valid UTF-8: a control character becomes a space, and a byte that is not UTF-8 is read as Latin-1.
std::string plainText(std::string_view text);

/// As much of a text in UTF-8 as fits in so many bytes, with no character cut in two.
std::string_view cutToBytes(std::string_view text, std::size_t mostBytes);

/// Equal for names that differ only in letter case, or in how accents are coded, which differs on a Mac.
std::string foldedText(const std::string& text);

/// The whole text as a finite number, such as "-3.5" or "+2", in any locale.
std::optional<double> parseNumber(std::string_view text);

/// The order in which people list names: letter case aside, and "Tom 2" before "Tom 10". No two names tie.
bool naturalLess(std::string_view a, std::string_view b);

/// Such as "a, b or c".
std::string listInWords(std::span<const std::string> items, std::string_view conjunction);

/// Such as '"Kick", "Snare" and "Bass"'.
std::string quotedList(std::span<const std::string> names);

/// The same for a few names. Of more it gives the first, as in '"a", "b", "c", "d" and 7 more'.
std::string shortQuotedList(std::span<const std::string> names, std::size_t shown = 4);

/// Such as "1 trial" or "3 trials", for a noun whose plural ends in s.
std::string countText(std::size_t count, std::string_view noun);

/// 'there is no model "ebbu". Did you mean "ebu"?', naming the nearest of `known`, and all of them if they are few.
std::string unknownName(std::string_view kind, std::string_view name, std::span<const std::string> known);

} // namespace poise
