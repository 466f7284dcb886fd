#include "engine/project/ardour/fader_edits.h"

#include "engine/project/ardour/gain_smoothing.h"
#include "engine/project/ardour/mixer_laws.h"

#include <fmt/format.h>

#include <cmath>

namespace poise::ardour {
namespace {

using Event = AutomationList::Event;

/// A list times a curve. It keeps the list's points, its kind of time and its way of joining points, so that the user
/// still knows it. Points are added where that way of joining would miss the product by more than 0.01 dB.
class ListProduct {
public:
    ListProduct(const AutomationList& list, const GainCurve& factor, const Timeline& timeline)
        : list_(list), factor_(factor), timeline_(timeline) {
        std::vector<Event> moves;
        for (const GainPoint& point : factor) {
            const double position = list.isInBeats ? timeline.beatsAt({point.seconds}) : point.seconds;
            if (factor.size() > 1) moves.push_back({position, list.valueAt(position)});
        }
        std::vector<Event> corners;
        std::ranges::set_union(list.events, moves, std::back_inserter(corners), {}, &Event::position, &Event::position);
        for (Event corner : corners) {
            corner.value *= factorAt(corner.position);
            if (!events.empty()) refineUpTo(corner, 1e-3 * std::max(events.back().value, corner.value), 6);
            events.push_back(corner);
        }
    }

    std::vector<Event> events;

private:
    double factorAt(double position) const { return gainAt(factor_, timeline_.secondsAt({position, list_.isInBeats})); }

    void refineUpTo(const Event& next, double tolerance, int halvings) {
        constexpr double shortest = 0.002; // In seconds or in beats, it is several of the session's own steps.
        const Event last = events.back();
        const double position = (last.position + next.position) / 2.0;
        const Event middle{position, list_.valueAt(position) * factorAt(position)};
        if (halvings == 0 || next.position - last.position < shortest ||
            std::abs(interpolated(list_.style, last.value, next.value, 0.5) - middle.value) <= tolerance)
            return;
        refineUpTo(middle, tolerance, halvings - 1);
        events.push_back(middle);
        refineUpTo(next, tolerance, halvings - 1);
    }

    const AutomationList& list_;
    const GainCurve& factor_;
    const Timeline& timeline_;
};

std::string eventsText(std::span<const Event> events, bool isInBeats, const Timeline& timeline) {
    std::string text;
    for (const Event& event : events)
        text += fmt::format("{} {}\n",
                            event.timeText.empty() ? timeline.textOf({event.position, isInBeats}) : event.timeText,
                            projectNumber(event.value));
    return text;
}

void writeEvents(pugi::xml_node list, const std::string& events, XmlEdits& edits) {
    if (const pugi::xml_node old = list.child("events"))
        edits.setContent(old, events);
    else
        edits.append(list, fmt::format("<events>{}</events>", events));
}

/// Makes a list that was not played follow these events.
void switchOn(pugi::xml_node list, const std::string& events, XmlEdits& edits) {
    edits.setAttribute(list, "interpolation-style", "Linear");
    if (!list.attribute("time-domain").empty()) edits.setAttribute(list, "time-domain", "AudioTime");
    edits.setAttribute(list, "state", "Play");
    writeEvents(list, events, edits);
}

void addFaderList(pugi::xml_node amp, const std::string& events, XmlEdits& edits) {
    const std::string list = fmt::format(R"(<AutomationList automation-id="gain" interpolation-style="Linear" )"
                                         "state=\"Play\">\n<events>{}</events>\n</AutomationList>",
                                         events);
    if (const pugi::xml_node lists = amp.child("Automation"))
        edits.append(lists, list);
    else
        edits.insertBefore(amp.child("Controllable"), fmt::format("<Automation>\n{}\n</Automation>", list));
}

/// Ardour itself may put a level line in a list, so only one that moves is the user's work.
bool hasMoves(const AutomationList& list) {
    return std::ranges::adjacent_find(list.events, std::not_equal_to(), &Event::value) != list.events.end();
}

/// Raises the trim if the fader would otherwise pass its end. Returns the factor by which it did.
double raiseTrim(const SessionXml& session, const Processors& processors, double highestFader, XmlEdits& edits) {
    if (!processors.trimIsFree || highestFader <= gainRange.limits.highest) return 1.0;
    const Control trim = processors.trimControl();
    const double before = trim.played(session).events.front().value;
    const double after = std::min(before * highestFader / mostFaderGain, mostTrimGain);
    if (after != before) edits.setAttribute(trim.value, "value", projectNumber(after));
    return after / before;
}

} // namespace

void editFader(const SessionXml& session, const Processors& processors, const FaderChange& change,
               const std::string& name, XmlEdits& edits, Warnings& warnings) {
    if (processors.amp.empty()) {
        warnings.emplace_back(fmt::format("\"{}\" has no fader, so its level stays", name));
        return;
    }
    const Control fader = processors.faderControl();
    const AutomationList before = fader.played(session);
    const GainCurve factor = scaled(change.moves.empty() ? unityGain() : beforeSmoothing(change.moves), change.factor);
    const auto productWith = [&](const GainCurve& curve) {
        return ListProduct(before, curve, session.timeline()).events;
    };
    const double highest = std::ranges::max(productWith(factor), {}, &Event::value).value;
    const auto after = productWith(scaled(factor, 1.0 / raiseTrim(session, processors, highest, edits)));

    const bool wasPlayed = isPlayed(fader.automation);
    if (!wasPlayed && change.moves.empty())
        return edits.setAttribute(fader.value, "value", projectNumber(after.front().value));

    const std::string events = eventsText(after, before.isInBeats, session.timeline());
    if (fader.automation.empty()) addFaderList(processors.amp, events, edits);
    for (const pugi::xml_node list : {fader.automation, processors.secondFaderList})
        if (!list.empty()) (wasPlayed ? writeEvents : switchOn)(list, events, edits);
    if (!wasPlayed && hasMoves(readAutomationList(session, fader.automation, gainRange)))
        warnings.emplace_back(
            fmt::format("\"{}\" had fader automation that was switched off, and Poise's moves replace it", name));
}

} // namespace poise::ardour
