#pragma once

#include "engine/io/output_guard.h"

#include <filesystem>
#include <vector>

namespace poise::demo {

/// Eight bars for a band of nine mono tracks, recorded at levels that make a bad mix. Returns the files that it wrote.
std::vector<std::filesystem::path> writeSong(const std::filesystem::path& folder,
                                             Overwrite overwrite = Overwrite::whatIsSafe);

} // namespace poise::demo
