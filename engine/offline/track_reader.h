#pragma once

#include "engine/io/audio_reader.h"
#include "engine/session/session.h"

namespace poise {

/// A track as its files hold it, with a split pair joined.
std::unique_ptr<AudioReader> openTrack(const Track& track);

/// A track as the mixer hears it: mono or stereo, at the mix's rate.
std::unique_ptr<AudioReader> openTrackForMix(const Track& track, int sampleRateHz);

} // namespace poise
