#pragma once

#include <string_view>

/// What a page may see and do. A `monitor` is the number of a performer's mix, from 1, or else `wholeShow`.
namespace poise::web {

inline constexpr std::size_t wholeShow = 0;

bool maySee(std::size_t monitor, std::string_view address);
bool maySet(std::size_t monitor, std::string_view address);

} // namespace poise::web
