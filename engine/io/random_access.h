#pragma once

#include "engine/io/audio_reader.h"

namespace poise {

/// As `openAudio`, for audio that is opened at many places. A lossy file is slow to open and seeks only roughly, so it
/// is decoded once, to scratch space that the caches hold.
std::unique_ptr<AudioReader> openForRandomAccess(const std::filesystem::path& path, Caches& caches,
                                                 const FilePart& part);

} // namespace poise
