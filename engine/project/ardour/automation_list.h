#pragma once

#include "engine/project/ardour/session_xml.h"
#include "engine/project/envelopes.h"
#include "engine/support/limits.h"

namespace poise::ardour {

/// The values that a kind of control can take, and the one that it has by default.
struct ControlRange {
    Limits limits;
    double normal;
};

/// That of faders, and also of fades and of the envelopes of regions.
constexpr ControlRange gainRange{{0.0, 2.0}, 1.0};

enum class Interpolation {
    discrete,
    linear,
    logarithmic, ///< A straight line in decibels.
    faderTravel, ///< The fader moves at a steady speed. Ardour calls it "Exponential".
    spline,
};

/// The value at a part of the way between two points. A spline needs more points, and is taken as a line.
double interpolated(Interpolation style, double from, double to, double part);

/// The points of automation, of a fade or of a region's envelope.
struct AutomationList {
    struct Event {
        double position, value;
        std::string_view timeText{}; ///< As the session has it. Empty for a point that it does not have.
    };

    std::vector<Event> events; ///< At least one, in order.
    Interpolation style = Interpolation::linear;
    bool isInBeats = false; ///< Otherwise the positions are in seconds.

    double valueAt(double position) const;
};

/// A list without events has one, at the normal value.
AutomationList readAutomationList(const SessionXml& session, pugi::xml_node list, ControlRange range);

/// The same in seconds and straight lines.
GainCurve curveOf(const AutomationList& list, const Timeline& timeline, PointBudget& budget);

/// The list for a parameter, such as "gain", of a route, a processor or a VCA. It may be null.
pugi::xml_node automationOf(pugi::xml_node owner, const char* parameter);

/// Whether Ardour follows this list, and not the value of its control.
bool isPlayed(pugi::xml_node list);

/// A control, with the automation that may override it.
struct Control {
    pugi::xml_node value, automation;
    ControlRange range;

    /// What it follows: its automation, or else one point.
    AutomationList played(const SessionXml& session) const;
};

} // namespace poise::ardour
