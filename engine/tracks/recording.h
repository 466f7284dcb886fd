#pragma once

#include "engine/io/job_context.h"
#include "engine/session/session.h"

namespace poise {

/// Recorded tracks, each with the `inputs` that it stands for. Those of a take keep the inputs on which they were
/// recorded. Others are counted from 1, in the order of the tracks.
struct Recording {
    std::vector<Track> tracks;
    int sampleRateHz = 0;
    std::size_t likelySamples = 0; ///< Some formats do not state their length.
    bool keepsInputs = false;

    /// The track that is on an input, or null.
    const Track* on(std::size_t input) const;

    /// The place of an input that a track is on, among the sides of all the tracks.
    std::size_t lineOf(std::size_t input) const;
};

/// Of all a song's tracks, left out or not. The channels of one file keep their order.
Recording recordingOf(const Session& song, JobContext& job);

} // namespace poise
