#include "app/strips/typed_values.h"

#include "engine/session/panning.h"
#include "engine/support/quantity.h"

namespace poise {

std::optional<double> parseTypedNumber(std::string_view text, std::string_view unit) {
    if (text.find_first_of("eE") != std::string_view::npos) return std::nullopt; // In a box, "1e2" is a slip.
    return readingsOf(text, unitCalled(unit)).decimal;
}

std::optional<double> parseTypedPan(std::string_view text) {
    const auto percent = parseQuantity(text, {Unit::percent, {-100.0, 100.0}});
    return percent ? *percent / 100.0 : parsePan(text);
}

} // namespace poise
