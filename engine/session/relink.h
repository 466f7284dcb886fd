#pragma once

#include "engine/io/caches.h"

#include <filesystem>
#include <optional>
#include <string>

namespace poise {

/// Looks for a file that is not where a session in `folder` says: under other letter case, with Windows' backslashes,
/// or in that folder, dropping leading folders from the saved path until the file is found.
std::optional<std::filesystem::path> findMovedFile(const std::filesystem::path& folder, std::string written,
                                                   Caches& caches);

} // namespace poise
