#pragma once

#include "tests/helpers/signals.h"

#include <string>

namespace poise::test {

/// Loads the built VST3 through the SDK's interfaces alone, gives it a saved state and these speaker arrangements, and
/// plays one block. A host that is made with JUCE would hide JUCE's order of channels, by applying it twice.
Audio playThroughVst3Buses(const Audio& input, std::uint64_t inputSpeakers, std::uint64_t outputSpeakers,
                           const std::string& state);

} // namespace poise::test
