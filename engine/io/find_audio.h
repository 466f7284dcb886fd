#pragma once

#include "engine/io/job_context.h"

#include <filesystem>
#include <span>
#include <string>
#include <vector>

namespace poise {

struct FoundFile {
    std::filesystem::path path;
    bool inSubFolder = false; ///< Of the folder that was named.
};

/// One input's audio: the file itself, or what is anywhere within a folder or a ZIP file. A file there that holds audio
/// and is passed over gets a warning.
std::vector<FoundFile> audioAt(const std::filesystem::path& input, JobContext& job);

/// The audio files that are named, and those anywhere within the folders and ZIP files that are; each once.
/// It refuses an input that holds more than `mostTracks`.
std::vector<FoundFile> findAudio(std::span<const std::filesystem::path> inputs, std::size_t mostTracks,
                                 JobContext& job);

} // namespace poise
