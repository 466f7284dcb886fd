#pragma once

#include <filesystem>
#include <string>

namespace poise {

/// Text as editors save it, in UTF-8 or UTF-16 and with or without a byte-order mark, as plain UTF-8.
std::string decodeText(std::string bytes);

std::string readTextFile(const std::filesystem::path& path);

bool isUtf8(std::string_view text) noexcept;

} // namespace poise
