#pragma once

#include "engine/roles/roles.h"

#include <map>
#include <vector>

namespace poise {

/// A scene is the targets, mutes and limits of one part of a show. What it does not list stays as it is.
struct Scene {
    static constexpr std::size_t most = 200, longestName = 60;

    struct Channel {
        std::optional<double> targetLu{};   ///< Empty for the template's.
        std::optional<double> heldGainDb{}; ///< If it is held, this takes the place of a target.
        std::optional<double> mostBoostDb{}, mostCutDb{};
        bool muted = false, soloist = false;

        bool operator==(const Channel&) const = default;
    };

    struct GroupSettings {
        std::optional<double> faderDb{};
        bool muted = false;

        bool operator==(const GroupSettings&) const = default;
    };

    std::string name;
    std::map<Group, GroupSettings> groups{};
    std::map<std::string, Channel> channels{}; ///< By track.
    bool opensTalkers = false; ///< Even those that were muted by themselves. Only the ready scene "talk" does.

    bool operator==(const Scene&) const = default;
};

} // namespace poise
