#pragma once

#include <optional>
#include <string_view>

/// Reads the values that people type into a strip. Each function gives nothing for text that is not such a value.
namespace poise {

/// Such as "-3", "+2,5" or "−3 dB". The unit may be left out, and its letter case does not matter.
std::optional<double> parseTypedNumber(std::string_view text, std::string_view unit);

/// Such as "L30", "30 R", "C", "L" for hard left, or a percentage that is negative on the left. The result runs from
/// -1 to 1.
std::optional<double> parseTypedPan(std::string_view text);

} // namespace poise
