#pragma once

#include "engine/analysis/activity.h"
#include "engine/session/session.h"

namespace poise {

struct Target {
    std::optional<double> lu;      ///< Empty for a silent track, and for an effect return that has none of its own.
    bool heldBackForBleed = false; ///< Lower than the template's, because it mostly hears other drums.
    bool isReturn = false;
    bool isOrnament = false;         ///< It stands under its group's main parts, and takes no share from them.
    bool isAccent = false;           ///< A hi-hat, cymbal or tom.
    std::optional<double> groupLu{}; ///< The loudness of its whole group, if every track of that meets its target.
};

/// Divides a template's targets among the tracks of a song. docs/balance.md gives the method. In speech mode, music
/// gets the talkers' target, which is for when nobody talks. In the other modes it is a backing track.
std::vector<Target> planTargets(std::span<const Track> tracks, const MixTemplate& mixTemplate, const SongFeatures& song,
                                std::span<const Activity> activity, MixMode mode = MixMode::fixed);

} // namespace poise
