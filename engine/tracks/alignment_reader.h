#pragma once

#include "engine/io/audio_reader.h"
#include "engine/session/track_audio.h"

namespace poise {

/// Returns the source itself if the alignment changes nothing.
std::unique_ptr<AudioReader> aligned(std::unique_ptr<AudioReader> source, const Alignment& alignment);

} // namespace poise
