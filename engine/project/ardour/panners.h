#pragma once

#include "engine/project/ardour/processors.h"

namespace poise::ardour {

/// Sets a strip's pan to what a route's polarity switches and panner give its first two outputs.
void readPan(const SessionXml& session, pugi::xml_node route, const Processors& processors, PointBudget& budget,
             ProjectStrip& strip);

} // namespace poise::ardour
