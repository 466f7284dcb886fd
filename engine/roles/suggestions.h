#pragma once

#include <string>
#include <string_view>

/// Messages for a wrong name, each suggesting the nearest right one.
namespace poise {

std::string unknownGroup(std::string_view name);
std::string unknownModel(std::string_view name);
std::string unknownRole(std::string_view name);

} // namespace poise
