#pragma once

#include "engine/io/audio_reader.h"

#include <vector>

namespace poise::guess {

inline constexpr int rateHz = 16000;
inline constexpr std::size_t passageSamples = 8UL * rateHz;

/// Mono audio at `rateHz`, at any level. The networks take `passageSamples` of it.
using Passage = std::vector<float>;

/// The few passages in which a mono or stereo track is loudest, and so most likely to hold its own instrument rather
/// than bleed. There are none if it is silent or very short, or if its rate is below `rateHz`.
std::vector<Passage> loudestPassages(AudioReader& reader);

/// So many samples from a mono or stereo reader at `rateHz`, with silence after its end.
Passage nextPassage(AudioReader& reader, std::size_t samples);

} // namespace poise::guess
