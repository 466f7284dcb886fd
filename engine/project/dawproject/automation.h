#pragma once

#include "engine/project/dawproject/time_scale.h"
#include "engine/project/envelopes.h"

namespace poise::dawproject {

struct Point {
    double time, value;
    bool startsRamp; ///< Otherwise its value holds until the next point.
};

/// Whether it is a <RealPoint>, a <BoolPoint> or the like.
bool isPoint(pugi::xml_node element);
bool hasPoints(pugi::xml_node lane);

/// The <Points> that automates a parameter along the whole song, outside any clip. It is null if there is none, and is
/// one without points only if there is no other.
pugi::xml_node arrangedAutomationOf(const Source& source, pugi::xml_node parameter);

/// Whether the song has other automation of the parameter than that. The launcher's does not count.
bool hasFurtherAutomation(const Source& source, pugi::xml_node parameter);

/// Those of a lane, which may be null, in the order of time.
std::vector<Point> pointsOf(Source& source, pugi::xml_node lane, const std::function<double(pugi::xml_node)>& valueOf);

/// The scale on which a ramp is a straight line.
enum class RampScale { linear, decibels };

/// Points, of which there must be some, as a curve in the song's seconds.
GainCurve curveOf(Source& source, std::span<const Point> points, const TimeScale& scale,
                  RampScale ramps = RampScale::linear);

} // namespace poise::dawproject
