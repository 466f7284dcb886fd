#pragma once

#include "engine/io/caches.h"

/// A ZIP file is read as if it were a folder: "song.zip/Drums/Kick.wav" is one of its members.
namespace poise {

/// The paths of its members, folders aside.
std::vector<std::filesystem::path> filesInZip(const std::filesystem::path& zip, Caches& caches);

/// The file on disk that holds this one: the ZIP file if it is a member, and otherwise itself.
std::filesystem::path fileOnDisk(const std::filesystem::path& path);

/// An ordinary file or a member.
File openInput(const std::filesystem::path& path, Caches& caches);

bool inputExists(const std::filesystem::path& path, Caches& caches);

} // namespace poise
