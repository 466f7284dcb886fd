#pragma once

#include "engine/project/dawproject/pan_law.h"
#include "engine/project/dawproject/routing.h"
#include "engine/project/dawproject/time_scale.h"
#include "engine/project/project.h"

namespace poise::dawproject {

/// A channel's gain along the song. Automation replaces the fader, and does not multiply it.
GainCurve volumeOf(Source& source, const Channel& channel, const TempoMap& tempo);

/// All of a strip but its clips. `volume` is what `volumeOf` gave.
ProjectStrip stripOf(Source& source, const Routing& routing, std::size_t index, const GainCurve& volume,
                     const TempoMap& tempo, const PanLaw& law);

/// Adds it to the strip's list, unless it is there already.
void addUnheard(ProjectStrip& strip, Unheard::Kind kind, std::string name = {});

} // namespace poise::dawproject
