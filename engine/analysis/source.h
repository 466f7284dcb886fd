#pragma once

#include "engine/io/audio_reader.h"
#include "engine/session/session.h"

#include <functional>

namespace poise {

/// A sound to be analysed.
struct Source {
    std::string name;
    AudioInfo info;

    /// As mono or stereo. Faults in the sound are added to `findings` when it has been read.
    std::function<std::unique_ptr<AudioReader>(int sampleRateHz, std::vector<std::string>& findings)> open;
};

/// Each track by itself, before its gain. The tracks must outlive the sources.
std::vector<Source> sourcesOf(std::span<const Track> tracks);

/// The stereo sum of tracks, after their gains and pans. They are padded to `samples`, at `sampleRateHz`.
Source summedSource(std::string name, std::vector<Track> tracks, int sampleRateHz, std::size_t samples);

} // namespace poise
