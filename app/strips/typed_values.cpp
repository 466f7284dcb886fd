#include "app/strips/typed_values.h"

#include "engine/support/text.h"

#include <cmath>

namespace poise {
namespace {

/// In lower case, with an ASCII minus, spaces and decimal point.
std::string withPlainSigns(std::string_view typed) {
    std::string text = asciiLower(typed);
    for (const auto& [sign, plain] :
         {std::pair<std::string_view, char>("\u2212", '-'), {"\u2013", '-'}, {"\u00a0", ' '}, {",", '.'}})
        for (auto at = text.find(sign); at != std::string::npos; at = text.find(sign))
            text.replace(at, sign.size(), 1, plain);
    return trimmed(text);
}

} // namespace

std::optional<double> parseTypedNumber(std::string_view text, std::string_view unit) {
    std::string number = withPlainSigns(text);
    if (number.ends_with(asciiLower(unit))) number = trimmed(number.substr(0, number.size() - unit.size()));
    if (number.starts_with("- ") || number.starts_with("+ ")) number.erase(1, 1);
    return number.find('e') == std::string::npos ? parseNumber(number) : std::nullopt;
}

std::optional<double> parseTypedPan(std::string_view text) {
    std::string rest = withPlainSigns(text);
    if (rest == "c" || rest == "centre" || rest == "center") return 0.0;

    double side = 1.0;
    if (const auto letter = rest.find_first_of("lr"); letter != std::string::npos) {
        const bool atAnEnd = letter == 0 || letter + 1 == rest.size();
        if (!atAnEnd || rest.find_first_of("+-") != std::string::npos) return std::nullopt;
        side = rest[letter] == 'l' ? -1.0 : 1.0;
        if (rest.erase(letter, 1).empty()) return side;
    }
    const auto percent = parseTypedNumber(rest, "%");
    if (!percent || std::abs(*percent) > 100.0) return std::nullopt;
    return side * *percent / 100.0;
}

} // namespace poise
