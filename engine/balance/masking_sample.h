#pragma once

#include "engine/balance/describe.h"
#include "engine/balance/fader_travel.h"
#include "engine/io/job_context.h"

namespace poise {

/// A sample of slices from all through a song, end to end, kept for questions of masking. An auditory model is slow,
/// and its features are large, so this takes the place of the whole.
class MaskingSample {
public:
    static constexpr std::size_t slices = 20, sliceSeconds = 2;

    MaskingSample(const Session& session, std::size_t songSamples, JobContext& job);

    /// The session has the same tracks and model as before. It is heard at these gains, with its pans and mutes.
    MaskingStudy study(const Session& session, std::span<const FaderTravel> travels, double masterDb,
                       JobContext& job) const;

private:
    SongFeatures features_;
};

} // namespace poise
