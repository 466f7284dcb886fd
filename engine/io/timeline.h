#pragma once

#include "engine/io/audio_reader.h"

#include <functional>

namespace poise {

/// A sound with a place in time.
struct PlacedAudio {
    AudioInfo info; ///< That of the reader, but that its channels may be given other speakers.
    double startSeconds = 0.0;
    std::function<std::unique_ptr<AudioReader>()> open;
};

/// Plays one or more sounds in their places, at the highest of their rates and through all their speakers. Where they
/// overlap they are added, and between them is silence. Each is open only while it plays.
std::unique_ptr<AudioReader> onTimeline(std::vector<PlacedAudio> pieces);

} // namespace poise
