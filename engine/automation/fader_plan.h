#pragma once

#include "engine/automation/static_mix.h"
#include "engine/balance/fader_travel.h"

namespace poise {

/// What each fader of a mix does over the song.
struct FaderPlan {
    std::vector<GainCurve> curves; ///< Empty for a fader that stays at its static gain.
    std::vector<FaderTravel> travels;
};

/// Plans the moves of ride or speech mode from the features of the whole song, so that none of them is late.
FaderPlan planFaders(const StaticMix& mix, Warnings& warnings);

} // namespace poise
