#pragma once

#include "engine/project/ardour/automation_list.h"

namespace poise::ardour {

/// A region of a playlist, or a part of one. Its curves count time from its start.
struct Region {
    pugi::xml_node element;
    double startSeconds, seconds, offsetSeconds;
    GainCurve gain;                         ///< With its envelope and its fades, and with what lies above it.
    std::optional<GainCurve> gainBeneath{}; ///< What it does to lower layers. Empty if it is transparent.
};

/// The regions of a playlist, without those that are muted and without long stretches that others hide.
std::vector<Region> audibleRegionsOf(const SessionXml& session, pugi::xml_node playlist, PointBudget& budget);

} // namespace poise::ardour
