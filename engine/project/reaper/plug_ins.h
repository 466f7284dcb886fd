#pragma once

#include "engine/project/project.h"
#include "engine/project/reaper/rpp_text.h"

namespace poise::reaper {

/// Adds the plug-ins and instruments of an FX chain, less those that are bypassed or offline.
void notePlugIns(const Line& chain, std::vector<Unheard>& unheard);

} // namespace poise::reaper
