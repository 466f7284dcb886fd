#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace poise {

enum class Side { left, right };

/// A name that may be one half of a split stereo pair.
struct SideName {
    Side side = Side::left;
    std::string pairName; ///< The name less the side and its separator: "07_Room" for "07_Room.L".
    std::string pairKey;  ///< Equal for the two halves, even where their track numbers differ.
};

/// The `pairKey` of a `pairName`.
std::string pairKeyOf(std::string_view pairName);

/// Empty where the name, given without folder or extension, marks no side.
std::optional<SideName> readSide(std::string_view name);

} // namespace poise
