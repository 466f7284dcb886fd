#pragma once

#include "engine/support/warning.h"

#include <filesystem>
#include <span>
#include <string>
#include <vector>

/// Many songs, as `poise batch` is given them.
namespace poise {

struct ListedSong {
    std::filesystem::path input;
    std::string name; ///< For its files. No other song has it, in any letter case.
};

/// The sub-folders, ZIP files, stem files, sessions and projects directly within a folder, less folders of mixes and
/// the media folders of projects. A folder that has none of these is itself the one song. An `outputFolder` within it
/// is created, and marked as one of mixes unless it holds audio of its own.
std::vector<std::filesystem::path> songsInFolder(const std::filesystem::path& folder,
                                                 const std::filesystem::path& outputFolder, Warnings& warnings);

/// Whether it is a folder of folders whose files have the same names, as an album's songs do.
bool seemsToHoldSongs(const std::filesystem::path& folder);

/// The file that says what a batch made a mix from.
inline std::filesystem::path batchRecordOf(std::filesystem::path mix) {
    return mix += ".json";
}

/// A path on each line. A relative one starts from `folder`, unless it is found only from the current folder.
std::vector<std::filesystem::path> songsInList(const std::string& text, const std::filesystem::path& folder);

/// Whether a file is a list of songs, and not a song.
bool isSongList(const std::filesystem::path& path);

/// Each once, in order of name. Neither names nor order depend on the order of `inputs`.
std::vector<ListedSong> nameSongs(std::span<const std::filesystem::path> inputs);

} // namespace poise
