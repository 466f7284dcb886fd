#pragma once

#include "engine/io/formats/file_section.h"

namespace poise {

/// Whether a Matroska or WebM file ends within one of its elements, or goes on with bytes that are none. FFmpeg takes
/// both for the end of the file.
bool isCutMatroska(const FileSection& file);

} // namespace poise
