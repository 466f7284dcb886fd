#pragma once

#include "engine/analysis/speech_turns.h"
#include "engine/session/session.h"

namespace poise {

/// Leaves out those of a panel's microphones that have no talker of their own. The rest keep their order, and there is
/// at least one.
std::vector<GatedMicrophone> withoutSpareMicrophones(std::vector<GatedMicrophone> microphones,
                                                     std::span<const Track> tracks);

} // namespace poise
