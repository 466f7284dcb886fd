#pragma once

#include "engine/support/limits.h"

#include <optional>
#include <string>

/// Reads numbers as people type them, such as "-14,5", "−14 LUFS", "48k", "50%" or "1:30". Options, value boxes and
/// tables all read theirs here.
namespace poise {

/// That of the result. The text may leave it out, or have another that fits, such as "ms" for seconds.
enum class Unit { none, count, frames, db, lu, lufs, dbfs, dbSpl, dbPerSecond, seconds, ms, hertz, share, percent };

/// What a setting takes.
struct Quantity {
    enum class Steps { any, whole };

    Unit unit;
    Limits limits;
    Steps steps = Steps::any;
};

/// "1,500" and "1.500" have both readings. A level or a share is never read in thousands.
struct NumberReadings {
    std::optional<double> decimal, inThousands;
};

NumberReadings readingsOf(std::string_view text, Unit unit);

/// Empty if the text is no such quantity, or if it is unclear whether it has decimals or thousands. A point that can be
/// a decimal point is one.
std::optional<double> parseQuantity(std::string_view text, const Quantity& quantity);

/// The same, or a `UsageError` that names the setting and quotes the text.
double quantityFor(std::string_view setting, std::string_view text, const Quantity& quantity);

/// With ASCII for every kind of dash and space and for full-width characters, and with no invisible marks or outer
/// spaces.
std::string plainTyping(std::string_view text);

/// Without spaces of any kind at either end, and otherwise as it is.
std::string withoutOuterSpaces(std::string_view text);

/// The first unit that may be written so, or `Unit::none`.
Unit unitCalled(std::string_view name);

} // namespace poise
