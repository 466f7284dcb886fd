#pragma once

#include "engine/io/caches.h"
#include "engine/io/zip/code_pages.h"

namespace poise {

/// Throws an `InputError` if the ZIP file is damaged, or would unpack to more than any song. `knownWordsIn` helps
/// to tell the code page of its names.
std::unique_ptr<Archive> openZipArchive(const std::filesystem::path& path, KnownWordCounter knownWordsIn);

} // namespace poise
