#pragma once

#include "engine/project/dawproject/strip.h"

namespace poise::dawproject {

/// Gives the project's strips, which match the routing's channels, the clips that the <Arrangement> plays. Nested
/// clips, loops and warps become plain stretches of audio files.
void addArrangement(Source& source, const Routing& routing, const TempoMap& tempo, const PanLaw& law, Project& project);

} // namespace poise::dawproject
