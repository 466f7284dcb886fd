#pragma once

#include "engine/listening/stimuli/clip.h"

#include <optional>

namespace poise::listening {

/// By how many frames a version of a sound is later than another, up to half its length or 10 s either way. It is 0 if
/// that is too little to hear on switching, and empty if no one delay fits the whole sound.
///
/// The waveforms are compared first, which is exact. A vocoder keeps no waveform, so the envelopes are compared next.
std::optional<std::ptrdiff_t> delayOf(const Clip& version, const Clip& original);

} // namespace poise::listening
