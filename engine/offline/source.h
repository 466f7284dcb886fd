#pragma once

#include "engine/io/audio_reader.h"
#include "engine/session/session.h"

#include <functional>

namespace poise {

/// A sound to be analysed.
struct Source {
    std::string name;
    AudioInfo info;
    std::function<std::unique_ptr<AudioReader>(int sampleRateHz)> open; ///< As mono or stereo.
};

/// Each track by itself, before its gain. The tracks must outlive the sources.
std::vector<Source> sourcesOf(std::span<const Track> tracks);

/// The stereo sum of tracks, after their gains and pans. They are padded to `samples`, at `sampleRateHz`.
Source summedSource(std::string name, std::vector<Track> tracks, int sampleRateHz, std::size_t samples);

} // namespace poise
