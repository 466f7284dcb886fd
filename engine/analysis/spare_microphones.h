#pragma once

#include "engine/analysis/features.h"
#include "engine/analysis/speech_turns.h"
#include "engine/session/session.h"

namespace poise {

/// Leaves out those of a panel's microphones that have no talker of their own. The rest keep their order, and there is
/// at least one. The chair always stays, as does a track to which the user has given a target.
std::vector<GatedMicrophone> withoutSpareMicrophones(std::vector<GatedMicrophone> microphones,
                                                     std::span<const Track> tracks, const SongFeatures& song);

} // namespace poise
