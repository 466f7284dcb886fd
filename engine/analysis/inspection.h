#pragma once

#include "engine/analysis/pair_delay.h"
#include "engine/io/audio_reader.h"
#include "engine/session/session.h"

/// Faults that an engineer would want to know of. docs/inputs.md lists them. None changes the mix.
namespace poise {

/// Passes the audio on as it is. At its end it adds what it found to `findings`, which must outlive it.
std::unique_ptr<AudioReader> inspected(std::unique_ptr<AudioReader> source, const Track& track, Warnings& findings);

/// Warns of duplicates. Tracks that are alike only because one has been inverted or delayed are not duplicates.
Warnings compareTracks(std::span<const Track> tracks, const SongFeatures& song);

/// The tracks that partly cancel as they lie in time.
std::vector<TrackPair> findCancellingPairs(const SongFeatures& song);

} // namespace poise
