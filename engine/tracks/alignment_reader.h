#pragma once

#include "engine/io/audio_reader.h"
#include "engine/session/track_audio.h"

namespace poise {

/// The longest delay that Poise looks for between two tracks. Sound travels 5 m in this time.
inline constexpr double longestFoundDelayMs = 15.0;

/// The source with this polarity and delay. What is moved before its start is lost. It keeps its length, so that
/// aligning a song leaves the mix as long as it was, unless it is moved later by more than `longestFoundDelayMs`.
/// Returns the source itself if the alignment changes nothing.
std::unique_ptr<AudioReader> aligned(std::unique_ptr<AudioReader> source, const Alignment& alignment);

} // namespace poise
