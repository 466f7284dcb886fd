#pragma once

#include <string_view>

namespace poise {

/// Says in plain words what is wrong with text that stops being JSON after so many bytes, where it is one of the slips
/// that people and word processors make. Otherwise it is empty.
std::string_view adviceOnJson(std::string_view text, std::size_t bytesRead);

} // namespace poise
