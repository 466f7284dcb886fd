#include "engine/support/quantity.h"

#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>
#include <utf8proc.h>

#include <array>
#include <cmath>

namespace poise {
namespace {

constexpr std::string_view decimalDigits = "0123456789";

/// Ways to write a unit, between commas. Messages use the first way of a unit's first row.
struct UnitNames {
    Unit unit;
    std::string_view names;
    double times = 1.0, over = 1.0; ///< Apart, so that 7% is the same number as 0.07.
};

constexpr std::array unitNames{UnitNames{Unit::frames, "samples,frames"},
                               UnitNames{Unit::db, "dB"},
                               UnitNames{Unit::lu, "LU,dB"},
                               UnitNames{Unit::lufs, "LUFS,LKFS,dB,dBLUFS"},
                               UnitNames{Unit::dbfs, "dBFS,dBTP,dB"},
                               UnitNames{Unit::dbSpl, "dB,dBSPL,SPL"},
                               UnitNames{Unit::dbPerSecond, "dB/s,dB/sec,dB"},
                               UnitNames{Unit::seconds, "s,sec,secs,second,seconds"},
                               UnitNames{Unit::seconds, "ms,msec", 1.0, 1000.0},
                               UnitNames{Unit::seconds, "min,mins,m,minute,minutes", 60.0},
                               UnitNames{Unit::seconds, "h,hr,hour,hours", 3600.0},
                               UnitNames{Unit::ms, "ms,msec"},
                               UnitNames{Unit::ms, "s,sec", 1000.0},
                               UnitNames{Unit::hertz, "Hz"},
                               UnitNames{Unit::hertz, "kHz,k", 1000.0},
                               UnitNames{Unit::percent, "%"},
                               UnitNames{Unit::share, "%", 1.0, 100.0}};

bool hasName(const UnitNames& row, std::string_view typed) {
    std::string name = asciiLower(typed);
    std::erase(name, ' ');
    return std::ranges::count(splitAt(",", row.names), name, asciiLower) > 0;
}

std::optional<UnitNames> scaleOf(std::string_view typed, Unit unit) {
    if (typed.empty()) return UnitNames{unit, ""};
    for (const UnitNames& row : unitNames)
        if (row.unit == unit && hasName(row, typed)) return row;
    return std::nullopt;
}

bool isDigits(std::string_view text) {
    return !text.empty() && text.find_first_not_of(decimalDigits) == std::string_view::npos;
}

/// With a point or a comma, and no sign.
std::optional<double> decimalIn(std::string text) {
    std::ranges::replace(text, ',', '.');
    return text.find_first_of("+-") == 0 ? std::nullopt : parseNumber(text);
}

/// Such as "48,000", "48 000" or "1.000,5".
std::optional<double> thousandsIn(std::string_view text) {
    const std::size_t first = text.find_first_not_of(decimalDigits);
    if (first == 0 || first > 3 || text.front() == '0') return std::nullopt;
    const char mark = text[first];
    if (std::string_view(",. '").find(mark) == std::string_view::npos) return std::nullopt;
    std::string digits(text.substr(0, first));
    for (text.remove_prefix(first); text.starts_with(mark); text.remove_prefix(4)) {
        if (text.size() < 4 || !isDigits(text.substr(1, 3))) return std::nullopt;
        digits += text.substr(1, 3);
    }
    if (!text.empty() && (text.find_first_of(",.") != 0 || !isDigits(text.substr(1)))) return std::nullopt;
    return decimalIn(digits.append(text));
}

/// "m:ss" or "h:mm:ss". The seconds may have decimals.
std::optional<double> clockSecondsIn(std::string_view text) {
    if (std::ranges::count(text, ':') > 2) return std::nullopt;
    const auto fields = splitAt(":", text);
    double seconds = 0.0;
    for (std::size_t i = 0; i < fields.size(); ++i) {
        const std::string whole =
            i + 1 < fields.size() ? fields[i] : fields[i].substr(0, fields[i].find_first_of(",."));
        const auto value = decimalIn(fields[i]);
        if (!value || !isDigits(whole) || (i > 0 && (whole.size() != 2 || *value >= 60.0))) return std::nullopt;
        seconds = 60.0 * seconds + *value;
    }
    return seconds;
}

std::optional<double> ifItFits(std::optional<double> value, const Quantity& quantity) {
    if (value && quantity.steps == Quantity::Steps::whole) {
        if (std::abs(*value - std::round(*value)) > 1e-9) return std::nullopt; // A product such as 8.001k is not exact.
        value = std::round(*value);
    }
    return value && quantity.limits.hold(*value) ? value : std::nullopt;
}

/// Takes the first character off the text. A byte that is not UTF-8 is read as Latin-1.
utf8proc_int32_t takeCharacter(std::string_view& text) {
    utf8proc_int32_t code = 0;
    const auto* bytes = reinterpret_cast<const utf8proc_uint8_t*>(text.data());
    const utf8proc_ssize_t length = utf8proc_iterate(bytes, std::ssize(text), &code);
    text.remove_prefix(length < 1 ? 1 : static_cast<std::size_t>(length));
    return length < 1 ? bytes[0] : code;
}

bool isAnySpace(utf8proc_int32_t code) {
    return (code >= '\t' && code <= '\r') || utf8proc_category(code) == UTF8PROC_CATEGORY_ZS;
}

} // namespace

NumberReadings readingsOf(std::string_view text, Unit unit) {
    std::string number = plainTyping(text);
    const double sign = number.starts_with('-') ? -1.0 : 1.0;
    if (number.find_first_of("+-") == 0) number = trimmed(number.substr(1));
    const std::size_t end = number.find_last_of("0123456789.") + 1;
    const auto scale = scaleOf(number.substr(end), unit);
    if (end == 0 || !scale) return {};

    const auto scaled = [sign](std::optional<double> value, const UnitNames& by) -> std::optional<double> {
        if (!value || !std::isfinite(*value * by.times)) return std::nullopt;
        return sign * *value * by.times / by.over + 0.0; // Adding zero turns -0 to 0.
    };
    if (unit == Unit::seconds && number.find(':') != std::string::npos)
        return {scaled(clockSecondsIn(number), *scale), {}};
    number.resize(end);
    const bool mayBeLarge = unit == Unit::count || unit == Unit::frames || unit == Unit::seconds || unit == Unit::hertz;
    return {scaled(decimalIn(number), *scale), scaled(mayBeLarge ? thousandsIn(number) : std::nullopt, *scale)};
}

std::optional<double> parseQuantity(std::string_view text, const Quantity& quantity) {
    const NumberReadings readings = readingsOf(text, quantity.unit);
    const auto decimal = ifItFits(readings.decimal, quantity);
    if (!decimal) return ifItFits(readings.inThousands, quantity);
    if (!readings.inThousands) return decimal;
    const bool hasPoint = plainTyping(text).find('.') != std::string::npos;
    return hasPoint && quantity.steps == Quantity::Steps::any ? decimal : std::nullopt;
}

double quantityFor(std::string_view setting, std::string_view text, const Quantity& quantity) {
    if (const auto value = parseQuantity(text, quantity)) return *value;
    if (const auto [decimal, inThousands] = readingsOf(text, quantity.unit); inThousands && ifItFits(decimal, quantity))
        throw UsageError(fmt::format("{} \"{}\" could mean {:.10g} or {:.10g}, so write one of those", setting, text,
                                     *decimal, *inThousands));
    const auto* const row = std::ranges::find(unitNames, quantity.unit, &UnitNames::unit);
    const bool isNamed = row != unitNames.end() && row->over == 1.0;
    throw UsageError(fmt::format("{} takes a {}number from {:.10g} to {:.10g}{}, not \"{}\"", setting,
                                 quantity.steps == Quantity::Steps::whole ? "whole " : "", quantity.limits.lowest,
                                 quantity.limits.highest, isNamed ? " " + splitAt(",", row->names).front() : "", text));
}

// Unicode's own compatibility form would also turn "10²" into "102".
std::string plainTyping(std::string_view text) {
    constexpr utf8proc_int32_t minusSign = 0x2212;
    constexpr utf8proc_int32_t apostrophe = 0x2019;
    constexpr utf8proc_int32_t firstFullWidth = 0xFF01;
    constexpr utf8proc_int32_t lastFullWidth = 0xFF5E;
    std::string plain;
    while (!text.empty()) {
        const std::string_view before = text;
        const utf8proc_int32_t code = takeCharacter(text);
        if (code >= firstFullWidth && code <= lastFullWidth)
            plain += static_cast<char>('!' + code - firstFullWidth);
        else if (code == minusSign || utf8proc_category(code) == UTF8PROC_CATEGORY_PD)
            plain += '-';
        else if (code == apostrophe)
            plain += '\'';
        else if (isAnySpace(code))
            plain += ' ';
        else if (utf8proc_category(code) != UTF8PROC_CATEGORY_CF)
            plain += before.substr(0, before.size() - text.size());
    }
    return trimmed(plain);
}

std::string withoutOuterSpaces(std::string_view text) {
    std::size_t start = text.size();
    std::size_t end = text.size();
    for (std::string_view rest = text; !rest.empty();) {
        const std::size_t at = text.size() - rest.size();
        if (isAnySpace(takeCharacter(rest))) continue;
        start = std::min(start, at);
        end = text.size() - rest.size();
    }
    return std::string(text.substr(start, end - start));
}

Unit unitCalled(std::string_view name) {
    for (const UnitNames& row : unitNames)
        if (hasName(row, name)) return row.unit;
    return Unit::none;
}

} // namespace poise
