#pragma once

#include "engine/support/warning.h"

#include <filesystem>

namespace poise::ardour {

/// For a session that is to be written. It throws an `InputError` for a name that Ardour cannot open, and warns if
/// something else in the folder is in the way.
void checkSessionName(const std::filesystem::path& path, Warnings& warnings);

} // namespace poise::ardour
