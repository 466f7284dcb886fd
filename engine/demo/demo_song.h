#pragma once

#include <filesystem>
#include <vector>

namespace poise::demo {

/// Eight bars for a band of nine mono tracks, recorded at levels that make a bad mix. Returns the files that it wrote.
std::vector<std::filesystem::path> writeSong(const std::filesystem::path& folder);

} // namespace poise::demo
