#pragma once

#include <span>
#include <string>
#include <string_view>

namespace poise {

std::string asciiLower(std::string_view text);

/// The order in which people list names: letter case aside, and "Tom 2" before "Tom 10". No two names tie.
bool naturalLess(std::string_view a, std::string_view b);

/// 'there is no model "ebbu". Did you mean "ebu"?', naming the nearest of `known`, and all of them if they are few.
std::string unknownName(std::string_view kind, std::string_view name, std::span<const std::string> known);

} // namespace poise
