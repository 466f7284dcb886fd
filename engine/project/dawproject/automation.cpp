#include "engine/project/dawproject/automation.h"

#include <algorithm>
#include <cmath>

namespace poise::dawproject {
namespace {

bool isArranged(pugi::xml_node lane) {
    pugi::xml_node outer = lane.parent();
    while (isNamed(outer, "Lanes")) outer = outer.parent();
    return isNamed(outer, "Arrangement");
}

bool isInLauncher(pugi::xml_node element) {
    while (element && !isNamed(element, "Scenes") && !isNamed(element, "ClipSlot")) element = element.parent();
    return !element.empty();
}

/// A ramp is straight on its own timeline, so it bends in the song wherever the tempo changes.
void appendRamp(Source& source, GainCurve& curve, const Point& from, const Point& to, const TimeScale& scale,
                RampScale ramps) {
    // Silence has no place on a scale of decibels.
    const bool isExponential = ramps == RampScale::decibels && from.value > 0.0 && to.value > 0.0;
    const auto valueAt = [&](double seconds) {
        const double part = std::clamp((scale.timeAt(seconds) - from.time) / (to.time - from.time), 0.0, 1.0);
        return isExponential ? std::exp(std::lerp(std::log(from.value), std::log(to.value), part))
                             : std::lerp(from.value, to.value, part);
    };
    const std::vector<double> times = scale.splitAtTempoChanges(scale.secondsAt(from.time), scale.secondsAt(to.time));
    for (std::size_t i = 1; i < times.size(); ++i) {
        const double start = times[i - 1];
        const double end = times[i];
        if (isExponential || scale.rampsAt(start)) {
            constexpr std::size_t mostPointsOfShape = 256;
            source.countPoints(mostPointsOfShape);
            appendShape(curve, start, end, [&](double part) { return valueAt(std::lerp(start, end, part)); });
        } else {
            source.countPoints(1);
            appendPoint(curve, {end, i + 1 == times.size() ? to.value : valueAt(end)});
        }
    }
}

} // namespace

bool isPoint(pugi::xml_node element) {
    return std::string_view(element.name()).ends_with("Point");
}

bool hasPoints(pugi::xml_node lane) {
    return !lane.find_child(isPoint).empty();
}

pugi::xml_node arrangedAutomationOf(const Source& source, pugi::xml_node parameter) {
    pugi::xml_node found;
    for (const pugi::xml_node lane : source.automationOf(parameter)) {
        if (!isArranged(lane)) continue;
        if (hasPoints(lane)) return lane;
        found = lane;
    }
    return found;
}

bool hasFurtherAutomation(const Source& source, pugi::xml_node parameter) {
    const pugi::xml_node arranged = arrangedAutomationOf(source, parameter);
    return std::ranges::any_of(source.automationOf(parameter), [arranged](pugi::xml_node lane) {
        return lane != arranged && hasPoints(lane) && !isInLauncher(lane);
    });
}

std::vector<Point> pointsOf(Source& source, pugi::xml_node lane, const std::function<double(pugi::xml_node)>& valueOf) {
    std::vector<Point> points;
    for (const pugi::xml_node element : lane.children()) {
        source.countReading(element);
        if (!isPoint(element)) continue;
        if (!element.attribute("value")) source.fail(element, "a point of automation has no value");
        points.push_back(
            {source.time(element, "time"), valueOf(element), textOf(element, "interpolation") == "linear"});
    }
    std::ranges::stable_sort(points, {}, &Point::time);
    return points;
}

GainCurve curveOf(Source& source, std::span<const Point> points, const TimeScale& scale, RampScale ramps) {
    GainCurve curve{{scale.secondsAt(points.front().time), points.front().value}};
    for (std::size_t i = 1; i < points.size(); ++i) {
        const Point& from = points[i - 1];
        const Point& to = points[i];
        if (from.startsRamp && to.time > from.time && to.value != from.value)
            appendRamp(source, curve, from, to, scale, ramps);
        else
            appendStep(curve, {scale.secondsAt(to.time), to.value});
    }
    return curve;
}

} // namespace poise::dawproject
