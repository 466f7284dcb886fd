#include "engine/project/ardour/automation_list.h"

#include "engine/support/text.h"

#include <cmath>

namespace poise::ardour {
namespace {

using Events = std::vector<AutomationList::Event>;

/// A fader's travel is the eighth power of its level, on a scale from 2⁻³² to 2.
double travelOf(double gain) {
    constexpr double silence = 1e-7;
    return std::pow((std::log2(gain + silence) + 32.0) / 33.0, 8.0);
}

double gainAtTravel(double travel) {
    return std::exp2(33.0 * std::pow(travel, 1.0 / 8.0) - 32.0);
}

/// From an event to the next.
double chordSlope(const Events& events, std::size_t from) {
    const double length = events[from + 1].position - events[from].position;
    return length > 1e-12 ? (events[from + 1].value - events[from].value) / length : 0.0;
}

/// The slope at an event of Kruger's constrained cubic spline, which never overshoots. There must be three events.
double splineSlope(const Events& events, std::size_t at) {
    if (at == 0) return 1.5 * chordSlope(events, 0) - splineSlope(events, 1) / 2.0;
    if (at + 1 == events.size()) return 1.5 * chordSlope(events, at - 1) - splineSlope(events, at - 1) / 2.0;
    const double before = chordSlope(events, at - 1);
    const double after = chordSlope(events, at);
    return before * after > 0.0 ? 2.0 * before * after / (before + after) : 0.0;
}

/// The value at a part of the way from an event to the next.
double valueAfter(const AutomationList& list, std::size_t from, double part) {
    const Events& events = list.events;
    const double plain = interpolated(list.style, events[from].value, events[from + 1].value, part);
    if (list.style != Interpolation::spline || events.size() < 3) return plain;
    const double chord = chordSlope(events, from);
    const double bow =
        (1.0 - part) * (splineSlope(events, from) - chord) - part * (splineSlope(events, from + 1) - chord);
    return plain + (events[from + 1].position - events[from].position) * part * (1.0 - part) * bow;
}

Interpolation styleOf(pugi::xml_node list) {
    const std::string_view parameter = list.attribute("automation-id").value();
    std::string_view style = list.attribute("interpolation-style").value();
    if (style.empty() && (parameter == "gain" || parameter == "envelope")) style = "Exponential";
    if (style == "Discrete" || parameter == "mute") return Interpolation::discrete;
    if (style == "Logarithmic") return Interpolation::logarithmic;
    if (style == "Exponential") return Interpolation::faderTravel;
    return style == "Curved" ? Interpolation::spline : Interpolation::linear;
}

/// Takes the next word from a text. It is empty at the end.
std::string_view takeWord(std::string_view& text) {
    constexpr std::string_view space = " \t\r\n";
    text.remove_prefix(std::min(text.find_first_not_of(space), text.size()));
    const std::string_view word = text.substr(0, text.find_first_of(space));
    text.remove_prefix(word.size());
    return word;
}

} // namespace

double interpolated(Interpolation style, double from, double to, double part) {
    if (from == to || part <= 0.0) return from;
    if (part >= 1.0) return to;
    if (style == Interpolation::discrete) return from;
    if (style == Interpolation::logarithmic && from > 1e-9 && to > 1e-9) return from * std::pow(to / from, part);
    if (style == Interpolation::faderTravel && from >= 0.0 && to >= 0.0)
        return gainAtTravel(std::lerp(travelOf(from), travelOf(to), part));
    return std::lerp(from, to, part);
}

double AutomationList::valueAt(double position) const {
    const auto next = std::ranges::upper_bound(events, position, {}, &Event::position);
    if (next == events.begin()) return events.front().value;
    if (next == events.end()) return events.back().value;
    const auto last = std::prev(next);
    return valueAfter(*this, static_cast<std::size_t>(last - events.begin()),
                      (position - last->position) / (next->position - last->position));
}

AutomationList readAutomationList(const SessionXml& session, pugi::xml_node list, ControlRange range) {
    AutomationList read{.events = {}, .style = styleOf(list)};
    const pugi::xml_node events = list.child("events");
    std::string_view text = events.child_value();
    for (std::string_view timeText = takeWord(text); !timeText.empty(); timeText = takeWord(text)) {
        const Time time = session.timeIn(events, timeText);
        const auto value = parseNumber(takeWord(text));
        if (!value) session.fail(events, "a point of automation has no value");
        if (read.events.empty()) read.isInBeats = time.isInBeats;
        const Timeline& timeline = session.timeline();
        read.events.push_back(
            {read.isInBeats ? timeline.beatsAt(time) : timeline.secondsAt(time), range.limits.clamp(*value), timeText});
    }
    std::ranges::stable_sort(read.events, {}, &AutomationList::Event::position);
    if (read.events.empty()) read.events.push_back({0.0, range.normal});
    return read;
}

GainCurve curveOf(const AutomationList& list, const Timeline& timeline, PointBudget& budget) {
    const auto secondsOf = [&](std::size_t i) { return timeline.secondsAt({list.events[i].position, list.isInBeats}); };
    GainCurve curve{{secondsOf(0), list.events.front().value}};
    for (std::size_t i = 0; i + 1 < list.events.size(); ++i) {
        const AutomationList::Event& from = list.events[i];
        const AutomationList::Event& to = list.events[i + 1];
        const double start = secondsOf(i);
        const double end = secondsOf(i + 1);
        const auto valueAt = [&](double part) {
            if (list.isInBeats && part > 0.0 && part < 1.0)
                part =
                    (timeline.beatsAt({std::lerp(start, end, part)}) - from.position) / (to.position - from.position);
            return valueAfter(list, i, std::clamp(part, 0.0, 1.0));
        };
        const std::size_t before = curve.size();
        if (list.style == Interpolation::discrete)
            appendStep(curve, {end, to.value});
        else if (end <= start || from.value == to.value || (list.style == Interpolation::linear && !list.isInBeats))
            appendPoint(curve, {end, to.value});
        else
            appendShape(curve, start, end, valueAt);
        budget.spend(std::max(curve.size(), before + 1) - before);
    }
    if (isConstant(curve)) return {{curve.back().seconds, curve.back().gain}};
    return curve;
}

pugi::xml_node automationOf(pugi::xml_node owner, const char* parameter) {
    return owner.child("Automation").find_child_by_attribute("AutomationList", "automation-id", parameter);
}

bool isPlayed(pugi::xml_node list) {
    const std::string_view state = list.attribute("state").value();
    return state == "Play" || state == "Touch" || state == "Latch";
}

AutomationList Control::played(const SessionXml& session) const {
    if (isPlayed(automation)) return readAutomationList(session, automation, range);
    return {{{0.0, range.limits.clamp(session.number(value, "value", range.normal))}}};
}

} // namespace poise::ardour
