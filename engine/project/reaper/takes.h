#pragma once

#include "engine/project/project.h"
#include "engine/project/reaper/rpp_text.h"

namespace poise::reaper {

/// The clips that an item's active take plays, or all its takes if the item is set so. `gain` has the item's volume and
/// fades, from its start.
std::vector<ProjectClip> clipsOfItem(const Line& item, const GainCurve& gain, std::vector<Unheard>& unheard);

} // namespace poise::reaper
