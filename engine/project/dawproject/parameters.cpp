#include "engine/project/dawproject/parameters.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace poise::dawproject {
namespace {

/// Automation that states no unit has that of its parameter.
pugi::xml_node elementWithUnit(pugi::xml_node lane, pugi::xml_node parameter) {
    const std::string_view unit = textOf(lane, "unit");
    return unit.empty() || unit == textOf(parameter, "unit") ? parameter : lane;
}

/// `element` states the unit, and may state the range.
std::function<double(pugi::xml_node)> panReader(const Source& source, pugi::xml_node element) {
    const std::string_view unit = textOf(element, "unit");
    const bool isNormalized = unit == "normalized" || unit.empty();
    const double usualRight = unit == "percent" ? 100.0 : 1.0;
    const double left = isNormalized ? 0.0 : source.value(element, "min", -usualRight);
    const double right = isNormalized ? 1.0 : source.value(element, "max", usualRight);
    if (!std::isnormal(right - left)) source.fail(element, "the range of a pan is empty or endless");
    return [&source, left, right](pugi::xml_node valued) {
        const double part = (source.value(valued, "value", std::lerp(left, right, 0.5)) - left) / (right - left);
        return 2.0 * std::clamp(part, 0.0, 1.0) - 1.0;
    };
}

} // namespace

GainUnit GainUnit::of(pugi::xml_node parameter) {
    const std::string_view name = textOf(parameter, "unit");
    return {name, name == "percent" ? 0.01 : 1.0};
}

GainUnit GainUnit::of(pugi::xml_node lane, pugi::xml_node parameter, double greatestGain) {
    const pugi::xml_node element = elementWithUnit(lane, parameter);
    GainUnit unit = of(element);
    if (element == lane && unit.name_ == "normalized") unit.gainOfOne_ = greatestGain;
    return unit;
}

double GainUnit::gainOf(const Source& source, pugi::xml_node element) const {
    const double gain = element.attribute("value") ? toGain(source.value(element, "value", 0.0)) : 1.0;
    if (gain < 0.0 || gain > mostGain)
        source.fail(element, fmt::format("the value of <{}> is out of range for a gain", element.name()));
    constexpr double leastGain = 1e-15;
    return gain < leastGain ? 0.0 : gain;
}

double GainUnit::toGain(double value) const {
    return name_ == "decibel" ? std::pow(10.0, value / 20.0) : value * gainOfOne_;
}

double GainUnit::toValue(double gain) const {
    return name_ == "decibel" ? 20.0 * std::log10(gain) : gain / gainOfOne_;
}

bool GainUnit::isKnown() const noexcept {
    return name_.empty() || name_ == "linear" || name_ == "decibel" || name_ == "percent";
}

double greatestGainOf(const Source& source, pugi::xml_node volume) {
    constexpr double usualGain = 2.0; // The faders of Bitwig and Cubase end at +6 dB.
    const GainUnit unit = GainUnit::of(volume);
    const double gain = unit.toGain(source.value(volume, "max", unit.toValue(usualGain)));
    return gain >= 1.0 / mostGain && gain <= mostGain ? gain : usualGain;
}

GainCurve gainCurveOf(Source& source, pugi::xml_node parameter, pugi::xml_node lane, const TimeScale& scale) {
    const double fixedGain = GainUnit::of(parameter).gainOf(source, parameter);
    const GainUnit unit = GainUnit::of(lane, parameter, parameter ? greatestGainOf(source, parameter) : 1.0);
    const auto points = pointsOf(source, lane, [&](pugi::xml_node point) { return unit.gainOf(source, point); });
    return points.empty() ? GainCurve{{0.0, fixedGain}} : curveOf(source, points, scale, unit.rampScale());
}

GainCurve panCurveOf(Source& source, pugi::xml_node parameter, pugi::xml_node lane, const TimeScale& scale) {
    const auto points = pointsOf(source, lane, panReader(source, elementWithUnit(lane, parameter)));
    if (points.empty()) return {{0.0, panReader(source, parameter)(parameter)}};
    // A pan law turns each ramp into many lines.
    constexpr std::size_t pointsForEachRamp = 64;
    GainCurve curve = curveOf(source, points, scale);
    source.countPoints(pointsForEachRamp * curve.size());
    return curve;
}

GainCurve muteCurveOf(Source& source, pugi::xml_node parameter, pugi::xml_node lane, const TimeScale& scale) {
    const auto gainOf = [&](pugi::xml_node element) { return source.value(element, "value", 0.0) >= 0.5 ? 0.0 : 1.0; };
    std::vector<Point> points = pointsOf(source, lane, gainOf);
    for (Point& point : points) point.startsRamp = false;
    return points.empty() ? GainCurve{{0.0, gainOf(parameter)}} : curveOf(source, points, scale);
}

} // namespace poise::dawproject
