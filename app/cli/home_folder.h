#pragma once

#include <string>

namespace poise::cli {

/// The path with "~" or "~user" at its start made that home folder, as a shell does if the word is not in quotes. A
/// file that is really called "~something" is left as it is.
std::string withHomeFolder(const std::string& path);

} // namespace poise::cli
