#pragma once

#include "engine/project/project.h"
#include "engine/project/reaper/rpp_text.h"

/// The shapes of REAPER's fades and envelopes. docs/projects.md names the measurements that they follow.
namespace poise::reaper {

/// Whether an envelope's block is there, is switched on, and has points.
bool isActive(const Line& envelope);

/// Whether it has automation items, which play in place of its points and are not read.
bool hasAutomationItems(const Line& envelope);

/// The values of an envelope that is active.
GainCurve curveOf(const Line& envelope);

/// The product of those of the envelopes that are active. Automation items are noted as unheard.
GainCurve gainOf(std::initializer_list<const Line*> envelopes, std::vector<Unheard>& unheard);

struct FadeLengths {
    double inSeconds, outSeconds;
};

FadeLengths fadeLengthsOf(const Line& item);

/// The gain of an item's two fades, from its start.
GainCurve fadesOf(const Line& item);

} // namespace poise::reaper
