#pragma once

#include "engine/automation/talk.h"

namespace poise {

/// Takes a talker for each microphone, and joins those that hear the same speech alike, such as a lavalier and a boom.
/// Gain sharing would otherwise leave their sum up to 3 dB too loud, and none of them would ever speak alone.
std::vector<Talker> joinAlikeMicrophones(const StaticMix& mix, std::vector<Talker> microphones, Warnings& warnings);

} // namespace poise
