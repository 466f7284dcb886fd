#include "engine/support/text.h"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <locale>
#include <memory>
#include <numeric>
#include <sstream>
#include <tuple>
#include <vector>

namespace poise {
namespace {

/// The name in lower case, with every number padded to one width.
std::string sortKey(std::string_view name) {
    constexpr std::string_view digits = "0123456789";
    std::string key;
    while (!name.empty()) {
        const auto word = name.substr(0, name.find_first_of(digits));
        name.remove_prefix(word.size());
        const auto number = name.substr(0, name.find_first_not_of(digits));
        name.remove_prefix(number.size());
        key += asciiLower(word);
        if (!number.empty()) key += fmt::format("{:0>20}", number);
    }
    return key;
}

enum class Match { whole, anyPart };

/// The edits (insert, delete, replace, swap neighbours) that turn `typed` into `name`, or into some part of it.
std::size_t editDistance(std::string_view typed, std::string_view name, Match match) {
    std::vector<std::size_t> row(name.size() + 1);
    if (match == Match::whole) std::iota(row.begin(), row.end(), std::size_t{0});
    auto above = row;
    auto twoAbove = row;
    for (std::size_t i = 1; i <= typed.size(); ++i) {
        std::swap(twoAbove, above);
        std::swap(above, row);
        row[0] = i;
        for (std::size_t j = 1; j <= name.size(); ++j) {
            row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (typed[i - 1] == name[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && typed[i - 1] == name[j - 2] && typed[i - 2] == name[j - 1])
                row[j] = std::min(row[j], twoAbove[j - 2] + 1);
        }
    }
    return match == Match::whole ? row.back() : std::ranges::min(row);
}

} // namespace

std::string asciiLower(std::string_view text) {
    std::string lower(text);
    for (char& c : lower)
        if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
    return lower;
}

std::string trimmed(std::string_view text) {
    constexpr std::string_view space = " \t\r\n";
    text.remove_prefix(std::min(text.find_first_not_of(space), text.size()));
    return std::string(text.substr(0, text.find_last_not_of(space) + 1));
}

std::vector<std::string> splitAt(std::string_view separators, std::string_view text) {
    std::vector<std::string> parts;
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t end = std::min(text.find_first_of(separators, start), text.size());
        parts.push_back(trimmed(text.substr(start, end - start)));
        start = end + 1;
    }
    return parts;
}

std::string plainText(std::string_view text) {
    std::string plain;
    while (!text.empty()) {
        utf8proc_int32_t code = 0;
        const auto* bytes = reinterpret_cast<const utf8proc_uint8_t*>(text.data());
        const utf8proc_ssize_t length = utf8proc_iterate(bytes, std::ssize(text), &code);
        if (length < 1) code = bytes[0];
        text.remove_prefix(length < 1 ? 1 : static_cast<std::size_t>(length));
        const bool forbiddenInXml = code == 0xFFFE || code == 0xFFFF;
        if (utf8proc_category(code) == UTF8PROC_CATEGORY_CC || forbiddenInXml) code = ' ';
        std::array<utf8proc_uint8_t, 4> encoded{};
        plain.append(encoded.begin(), encoded.begin() + utf8proc_encode_char(code, encoded.data()));
    }
    return plain;
}

std::string_view cutToBytes(std::string_view text, std::size_t mostBytes) {
    std::size_t size = std::min(text.size(), mostBytes);
    const auto continuesCharacter = [](char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; };
    while (size > 0 && size < text.size() && continuesCharacter(text[size])) --size;
    return text.substr(0, size);
}

std::string foldedText(const std::string& text) {
    constexpr int nfkcCasefold =
        UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_IGNORE;
    utf8proc_uint8_t* bytes = nullptr;
    const auto count = utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &bytes,
                                    static_cast<utf8proc_option_t>(nfkcCasefold));
    const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> owner(bytes, std::free);
    return count < 0 ? text : std::string(bytes, bytes + count);
}

// libc++ has no `std::from_chars` for floating point before version 20.
std::optional<double> parseNumber(std::string_view text) {
    if (text.find_first_not_of("0123456789+-.eE") != std::string_view::npos) return std::nullopt;
    std::istringstream stream{std::string(text)};
    stream.imbue(std::locale::classic());
    double number = 0.0;
    const bool whole = stream >> number && stream.eof();
    return whole && std::isfinite(number) ? std::optional(number) : std::nullopt;
}

bool naturalLess(std::string_view a, std::string_view b) {
    return std::tuple(sortKey(a), a) < std::tuple(sortKey(b), b);
}

std::string listInWords(std::span<const std::string> items, std::string_view conjunction) {
    if (items.size() < 2) return items.empty() ? "" : items.front();
    return fmt::format("{} {} {}", fmt::join(items.first(items.size() - 1), ", "), conjunction, items.back());
}

std::string quotedList(std::span<const std::string> names) {
    std::vector<std::string> quoted;
    for (const std::string& name : names) quoted.push_back('"' + name + '"');
    return listInWords(quoted, "and");
}

std::string shortQuotedList(std::span<const std::string> names, std::size_t shown) {
    if (names.size() <= shown + 1) return quotedList(names);
    return fmt::format(R"("{}" and {} more)", fmt::join(names.first(shown), R"(", ")"), names.size() - shown);
}

std::string countText(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string unknownName(std::string_view kind, std::string_view name, std::span<const std::string> known) {
    std::string message = fmt::format("there is no {} \"{}\".", kind, name);
    if (known.empty()) return message;

    // People leave out track numbers and song titles, so a close part counts for more than a close whole.
    const std::string typed = asciiLower(name);
    const auto distance = [&typed](const std::string& candidate) {
        const std::string lower = asciiLower(candidate);
        return std::pair(editDistance(typed, lower, Match::anyPart), editDistance(typed, lower, Match::whole));
    };
    message += fmt::format(" Did you mean \"{}\"?", *std::ranges::min_element(known, {}, distance));
    if (constexpr std::size_t few = 8; known.size() <= few)
        message += fmt::format(" The choices are: {}.", fmt::join(known, ", "));
    return message;
}

} // namespace poise
