#include "engine/project/ardour/processors.h"

#include "engine/project/ardour/mixer_laws.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise::ardour {
namespace {

std::string_view typeOf(pugi::xml_node processor) {
    return processor.attribute("type").value();
}

bool isActive(pugi::xml_node processor) {
    return processor.attribute("active").as_bool(true);
}

/// Whether it is part of every route, or feeds only the engineer's loudspeakers.
bool isBuiltIn(pugi::xml_node processor) {
    constexpr std::array types{"amp",       "capture",   "delay",       "diskreader", "diskwriter",
                               "intreturn", "main-outs", "main-volume", "meter",      "monitor",
                               "monreturn", "polarity",  "triggerbox",  "trim"};
    return std::ranges::count(types, typeOf(processor)) > 0 || hasFlag(processor.attribute("role"), "Listen");
}

/// A plug-in that has a switch of its own stays active when it is bypassed. The session does not say which parameter
/// that is, so only the usual names count.
bool isSwitchedOff(pugi::xml_node plugIn) {
    for (const pugi::xml_node control : plugIn.children("Controllable")) {
        const std::string name = asciiLower(control.attribute("symbol").as_string(control.attribute("name").value()));
        const bool enables = name == "enable" || name == "enabled" || name == "plugin enable";
        if (!enables && name != "bypass") continue;
        const std::string parameter = fmt::format("parameter-{}", control.attribute("parameter").value());
        return (control.attribute("value").as_double() > 0.0) != enables &&
               !isPlayed(automationOf(plugIn, parameter.c_str()));
    }
    return false;
}

std::size_t channelsIn(pugi::xml_node configuration, const char* type) {
    return configuration.find_child_by_attribute("Channels", "type", type).attribute("count").as_uint();
}

bool isSendOpen(const SessionXml& session, pugi::xml_node send) {
    // Up to Ardour 6, a send keeps its level in an amp of its own.
    const pugi::xml_node owner = controlOf(send, "gaincontrol").empty() ? send.child("Processor") : send;
    return session.number(controlOf(owner, "gaincontrol"), "value", 1.0) > 0.0 ||
           isPlayed(automationOf(send, "send")) || isPlayed(automationOf(owner, "gain"));
}

/// Empty if it does not change the mix. So many channels of audio reach it.
std::optional<Unheard> unheardIn(const SessionXml& session, pugi::xml_node processor, std::size_t channels) {
    using enum Unheard::Kind;
    if (!isActive(processor)) return std::nullopt;
    const std::string name = processor.attribute("name").value();
    if (typeOf(processor).ends_with("send")) {
        if (hasFlag(processor.attribute("role"), "Foldback") || !isSendOpen(session, processor)) return std::nullopt;
        return Unheard{send, name};
    }
    if (typeOf(processor) == "port") return Unheard{other, fmt::format("an insert ({})", name)};
    if (isSwitchedOff(processor)) return std::nullopt;
    const pugi::xml_node outputs = processor.child("ConfiguredOutput");
    const bool makesAudio = channels == 0 && (outputs.empty() || channelsIn(outputs, "audio") > 0);
    return Unheard{makesAudio ? instrument : plugIn, name};
}

} // namespace

Control Processors::trimControl() const {
    return {trim.child("Controllable"), automationOf(trim, "trim"), {{leastTrimGain, mostTrimGain}, 1.0}};
}

Control Processors::faderControl() const {
    return {amp.child("Controllable"), automationOf(amp, "gain"), gainRange};
}

Processors processorsOf(const SessionXml& session, pugi::xml_node route, std::size_t channels) {
    Processors found{.channelsAtPanner = channels};
    for (const pugi::xml_node processor : route.children("Processor")) {
        const std::string_view type = typeOf(processor);
        if (type == "diskreader") {
            // The user may put the playlist's audio in anywhere. What comes before acts only on the track's input.
            found = {.passesPolarity = false, .channelsAtPanner = found.channelsAtPanner};
        } else if (type == "polarity") {
            found.passesPolarity = true;
        } else if (type == "trim" && isActive(processor)) {
            found.trim = processor;
            found.trimIsFree =
                found.amp.empty() && !found.trimControl().value.empty() && !isPlayed(found.trimControl().automation);
        } else if (type == "amp" && isActive(processor) && !processor.child("Controllable").empty()) {
            found.amp = processor;
        } else if (type == "main-outs") {
            found.panner = processor.child("PannerShell");
        } else if (!isBuiltIn(processor)) {
            if (found.amp.empty()) found.trimIsFree = false;
            if (auto unheard = unheardIn(session, processor, found.channelsAtPanner))
                found.unheard.push_back(std::move(*unheard));
            if (const pugi::xml_node outputs = processor.child("ConfiguredOutput"))
                found.channelsAtPanner = channelsIn(outputs, "audio");
        }
    }
    found.secondFaderList = automationOf(route, "gain");
    // A session that does not list the polarity has it in its usual place.
    if (route.find_child_by_attribute("Processor", "type", "polarity").empty()) found.passesPolarity = true;
    return found;
}

} // namespace poise::ardour
