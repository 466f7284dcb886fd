#pragma once

#include "engine/listening/test.h"

namespace poise::listening {

/// So many different pairs of different sounds, from one fewer than the sounds to all that there are. They link every
/// sound to every other, and no sound is in two more of them than another (Ward 2017, equation 6.23).
std::vector<Pair> balancedPairs(std::size_t sounds, std::size_t count, std::size_t seed);

} // namespace poise::listening
