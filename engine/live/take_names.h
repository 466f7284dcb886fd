#pragma once

#include "engine/tracks/take_list.h"

/// Where a take goes, and what its files are called.
namespace poise {

/// Throws an `InputError` unless takes can be made in this folder, which need not exist yet. It creates nothing.
void requireTakesFolder(const std::filesystem::path& folder);

/// Creates the folder of a take, with a higher number than any other there, even if another process does so too.
std::filesystem::path createTakeFolder(const std::filesystem::path& takesFolder);

/// The files have names that any file system can hold and tell apart.
TakeList takeListOf(const Session& show);

} // namespace poise
