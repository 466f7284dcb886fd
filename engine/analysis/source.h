#pragma once

#include "engine/io/audio_reader.h"
#include "engine/session/mixer_state.h"

#include <functional>

namespace poise {

/// A sound to be analysed.
struct Source {
    std::string name;
    AudioInfo info;

    /// As mono or stereo. Faults in the sound are added to `findings` when it has been read.
    std::function<std::unique_ptr<AudioReader>(int sampleRateHz, Warnings& findings)> open;

    /// The analysis applies this filter itself, since it takes the sketch and the low end from before it. A sum of
    /// tracks would not be the sum of their sketches once each had its own filter.
    double highPassHz = 0.0;
    bool wantsLowEnd = false;
};

/// Each track by itself, before its gain. The tracks and the caches must outlive the sources.
std::vector<Source> sourcesOf(std::span<const Track> tracks, Caches& caches);

/// The stereo sum of tracks through a mixer, or of only those in one group. It is `samples` long, at `sampleRateHz`.
/// The tracks and the caches must outlive it.
Source summedSource(std::span<const Track> tracks, const MixerState& mixer, int sampleRateHz, std::size_t samples,
                    Caches& caches, std::optional<Group> group = {});

} // namespace poise
