#pragma once

#include "engine/io/formats/file_section.h"

namespace poise {

/// The names of the stems in a Native Instruments stem file, which is an MP4 whose first audio stream is the mix and
/// whose others are its stems. Empty for any other MP4 file.
std::vector<std::string> stemNamesIn(const FileSection& mp4);

} // namespace poise
