#pragma once

#include "engine/io/file.h"

namespace poise {

inline constexpr std::size_t mostTextBytes = 16U << 20U;

/// Text as editors save it, in UTF-8 or UTF-16 and with or without a byte-order mark, as plain UTF-8.
std::string decodeText(std::string bytes);

std::string readTextFile(const std::filesystem::path& path);

/// To its end, which may be that of a pipe. `name` is for errors.
std::string readText(std::istream& stream, const std::filesystem::path& name);

/// The file appears when the result is committed.
[[nodiscard]] PendingFile textFile(const std::filesystem::path& path, std::string_view text);

bool isUtf8(std::string_view text) noexcept;

} // namespace poise
