#pragma once

#include "engine/project/project.h"

namespace poise {

/// Such as "plug-ins (ReaEQ, ReaComp)", 'a send to "Plate"' and "stretching". Nothing is said twice.
std::vector<std::string> phrasesFor(std::span<const Unheard> unheard);

/// The same for what a bus does to the tracks that feed it, such as 'a plug-in (ReaComp) on "Drums"'.
std::vector<std::string> phrasesForBus(const ProjectStrip& bus);

} // namespace poise
