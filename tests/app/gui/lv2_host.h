#pragma once

#include "tests/helpers/signals.h"

#include <map>
#include <string>

namespace poise::test {

/// Loads the built plug-in through lilv, sets these parameters by id, and plays audio through it.
Audio playThroughLv2(const Audio& input, const std::map<std::string, float>& parameters, std::size_t blockFrames,
                     float& latency);

} // namespace poise::test
