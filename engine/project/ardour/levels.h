#pragma once

#include "engine/project/ardour/processors.h"

#include <map>

namespace poise::ardour {

/// Reads what sets the levels of a session's routes: their trims, faders and mutes, and the VCAs that control them.
class Levels {
public:
    Levels(const SessionXml& session, PointBudget& budget);

    /// Sets a strip's fader, envelope, headroom, mute and solo, and adds its VCAs to its folders.
    void read(pugi::xml_node route, const Processors& processors, ProjectStrip& strip);

private:
    GainCurve curveOfControl(const Control& control);

    /// The VCA that a record among a control's masters refers to. It is null if there is none.
    pugi::xml_node vcaOf(pugi::xml_node record, std::size_t depth);

    /// With what the control's VCAs, and theirs, add. `depth` counts the VCAs on the way there.
    GainCurve gainOf(const Control& control, std::size_t depth, ProjectStrip& strip);

    /// It is 0 while a route or a VCA is muted, by itself or by its VCAs, and otherwise 1.
    GainCurve muteGainOf(pugi::xml_node owner, std::size_t depth);

    const SessionXml& session_;
    PointBudget& budget_;
    std::map<std::string_view, pugi::xml_node> vcas_; ///< By the IDs of their controls.
};

} // namespace poise::ardour
