#pragma once

#include "engine/support/random.h"

#include <vector>

/// Just enough synthesis for a demonstration. Each function returns one note or hit, with a peak near 1.
namespace poise::demo {

inline constexpr int sampleRateHz = 48000;

using Sound = std::vector<float>;

/// The frequencies of a vowel's first two formants.
struct Vowel {
    double firstHz, secondHz;
};

Sound kick();
Sound snare(Random& random);
Sound hiHat(Random& random, double decaySeconds);
Sound bass(int midiNote, double seconds);
Sound pluckedString(Random& random, int midiNote, double seconds);
Sound electricPiano(int midiNote, double seconds);
Sound voice(int midiNote, double seconds, Vowel vowel);

} // namespace poise::demo
