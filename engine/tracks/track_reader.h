#pragma once

#include "engine/io/audio_reader.h"
#include "engine/io/job_context.h"
#include "engine/session/session.h"

namespace poise {

/// A track from `startSampleOf` on, with stray samples left out, and with its processing. The caches must outlive the
/// reader.
std::unique_ptr<AudioReader> openTrack(const Track& track, Caches& caches);

// The steps of `openTrack` before its high-pass filter, for the analysis, which listens between them.
std::unique_ptr<AudioReader> openUnfinished(const Track& track, Caches& caches);
std::unique_ptr<AudioReader> foldedAndAligned(std::unique_ptr<AudioReader> reader, const Track& track);

/// A de-limited track's gain is found when it is first needed, and kept in the caches. This does so now, with progress.
/// It also warns of processing that does not do what the user meant.
void prepareTrack(const Track& track, JobContext& job);

/// What `openTrack` gave, as the mixer hears it: mono or stereo, at the mix's rate, and from the start of the song.
std::unique_ptr<AudioReader> fittedToMix(std::unique_ptr<AudioReader> reader, const Track& track, int sampleRateHz);

inline std::unique_ptr<AudioReader> openTrackForMix(const Track& track, int sampleRateHz, Caches& caches) {
    return fittedToMix(openTrack(track, caches), track, sampleRateHz);
}

/// The samples of silence before it in the mix. It starts with its first clip, or before that if it is moved earlier.
std::size_t startSampleOf(const Track& track, int sampleRateHz) noexcept;

/// Whether it is stereo with one sound on both sides, their difference being at least so far under it. Real stereo is
/// told within moments of its start.
bool isDualMono(const Track& track, double differenceDb, Caches& caches);

} // namespace poise
