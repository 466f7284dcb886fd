#pragma once

#include "engine/io/caches.h"

namespace poise {

/// Throws an `InputError` if the ZIP file is damaged, or would unpack to more than any song.
std::unique_ptr<Archive> openZipArchive(const std::filesystem::path& path);

} // namespace poise
