#pragma once

#include "engine/io/job_context.h"
#include "engine/session/session.h"

namespace poise {

/// Recorded tracks, each with the `inputs` that it stands for. These are counted from 1, in the order of the tracks.
struct Recording {
    std::vector<Track> tracks;
    int sampleRateHz = 0;
    std::size_t likelySamples = 0; ///< Some formats do not state their length.

    /// The track that is on an input, or null.
    const Track* on(std::size_t input) const;
};

/// Of all a song's tracks, left out or not. The channels of one file keep their order.
Recording recordingOf(const Session& song, JobContext& job);

} // namespace poise
