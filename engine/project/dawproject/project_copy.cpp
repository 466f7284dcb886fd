#include "engine/project/dawproject/project_copy.h"

#include "engine/io/file.h"
#include "engine/project/project.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace poise::dawproject {
namespace {

namespace fs = std::filesystem;

/// An element around some lines.
std::string enclosed(std::string_view name, std::string_view attributes, std::string_view lines) {
    std::string text = fmt::format("<{}{}>\n  ", name, attributes);
    for (const char c : lines) text += c == '\n' ? std::string_view("\n  ") : std::string_view(&c, 1);
    return text += fmt::format("\n</{}>", name);
}

std::string attributeXml(std::string_view name, std::string_view value) {
    return fmt::format(R"( {}="{}")", name, xmlText(value));
}

} // namespace

ProjectCopy::ProjectCopy(const Source& source, const TempoMap& tempo, const Routing& routing)
    : source_(source), tempo_(tempo), routing_(routing), edits_(source),
      songLanes_(source.root().child("Arrangement").child("Lanes")) {}

void ProjectCopy::changeFader(const FaderChange& change, const GainCurve& volume, Warnings& warnings) {
    const Channel& channel = routing_.channels.at(change.strip);
    const bool moves = !change.moves.empty();
    if (change.factor == 1.0 && !moves) return;
    const GainCurve curve = scaled(moves ? exactProduct(volume, change.moves) : volume, change.factor);
    const pugi::xml_node element = channel.element.child("Volume");
    const GainUnit unit = GainUnit::of(element);
    const double fixedGain = unit.gainOf(source_, element) * change.factor;
    const double highestGain = std::max(fixedGain, highestGainOf(curve));
    const double oldTop = greatestGainOf(source_, element);
    if (!element) {
        const Ids ids = addVolume(channel, fixedGain, std::max(oldTop, highestGain), moves);
        if (moves) addAutomation(channel, ids, curve);
        return;
    }

    scaleValue(element, change.factor, unit, unit);
    const double lowestGain = std::min(fixedGain, std::ranges::min(curve, {}, &GainPoint::gain).gain);
    const double newTop = widenRange(element, lowestGain, highestGain);
    const pugi::xml_node arranged = arrangedAutomationOf(source_, element);
    // The automation in clips and in the launcher is scaled too, or it would bring the old level back.
    for (const pugi::xml_node lane : source_.automationOf(element)) {
        if (moves && lane == arranged) continue;
        const GainUnit from = GainUnit::of(lane, element, oldTop);
        const GainUnit to = GainUnit::of(lane, element, newTop);
        for (const pugi::xml_node point : lane.children())
            if (isPoint(point)) scaleValue(point, change.factor, from, to);
    }
    if (!moves) return;

    if (arranged)
        edits_.replace(arranged, automationXml(arranged, idOf(element), curve, inheritedTimeUnit(arranged)));
    else
        addAutomation(channel, {channel.track ? idOf(channel.track) : "", idOf(element)}, curve);
    if (hasFurtherAutomation(source_, element))
        warnings.emplace_back(fmt::format(
            R"("{}" has volume automation in a clip or a second lane, which may override the moves in the copy)",
            channel.name));
}

ProjectCopy::Ids ProjectCopy::addVolume(const Channel& channel, double gain, double greatestGain, bool isAutomated) {
    Ids ids{isAutomated && !channel.track.empty() ? idOf(channel.track) : "", newId()};
    const std::string volume = fmt::format(R"(<Volume max="{}" min="0" unit="linear" value="{}" id="{}"/>)",
                                           projectNumber(greatestGain), projectNumber(gain), ids.volume);
    const std::string_view output = channel.output ? textOf(routing_.channels[*channel.output].element, "id") : "";
    const auto channelXml = [&](std::string_view role) {
        const std::string destination = output.empty() ? "" : attributeXml("destination", output);
        return enclosed("Channel", fmt::format(R"( audioChannels="2"{} role="{}" id="{}")", destination, role, newId()),
                        volume);
    };
    if (channel.element) {
        append(channel.element, volume);
    } else if (channel.track) {
        append(channel.track, channelXml("regular"));
    } else {
        ids.track = newId();
        append(source_.root().child("Structure"),
               enclosed("Track", fmt::format(R"( contentType="audio notes" id="{}" name="Master")", ids.track),
                        channelXml("master")));
    }
    return ids;
}

void ProjectCopy::scaleValue(pugi::xml_node element, double factor, const GainUnit& from, const GainUnit& to) {
    const double gain = from.gainOf(source_, element);
    if (gain == 0.0) return;
    const double value = to.toValue(gain * factor);
    if (value == from.toValue(gain)) return;
    edits_.setAttribute(element, "value", std::isinf(value) ? "-inf" : projectNumber(value));
}

double ProjectCopy::widenRange(pugi::xml_node volume, double lowestGain, double highestGain) {
    const GainUnit unit = GainUnit::of(volume);
    constexpr double rounding = 1e-9;
    if (lowestGain > 0.0 && unit.toValue(lowestGain) < source_.value(volume, "min", -HUGE_VAL) - rounding)
        edits_.setAttribute(volume, "min", projectNumber(unit.toValue(lowestGain)));
    if (highestGain == 0.0 || unit.toValue(highestGain) <= source_.value(volume, "max", HUGE_VAL) + rounding)
        return greatestGainOf(source_, volume);
    edits_.setAttribute(volume, "max", projectNumber(unit.toValue(highestGain)));
    return highestGain;
}

void ProjectCopy::addAutomation(const Channel& channel, const Ids& ids, const GainCurve& curve) {
    const pugi::xml_node own =
        channel.track ? songLanes_.find_child_by_attribute("Lanes", "track", ids.track.c_str()) : pugi::xml_node();
    const std::string points = automationXml({}, ids.volume, curve, inheritedTimeUnit(own ? own : songLanes_));
    if (own) return append(own, points);
    const std::string track = ids.track.empty() ? "" : attributeXml("track", ids.track);
    append(songLanes_, enclosed("Lanes", track + attributeXml("id", newId()), points));
}

std::string ProjectCopy::automationXml(pugi::xml_node old, std::string_view target, const GainCurve& curve,
                                       TimeUnit unit) {
    // Under a changing tempo, a line that is straight in seconds is not straight in beats.
    const TimeScale scale(tempo_, tempo_.isConstant() ? unit : TimeUnit::seconds);
    std::string attributes = attributeXml("unit", "linear") +
                             attributeXml("timeUnit", scale.unit() == TimeUnit::beats ? "beats" : "seconds");
    if (!old) attributes += attributeXml("id", newId());
    for (const pugi::xml_attribute attribute : old.attributes())
        if (const std::string_view name = attribute.name(); name != "unit" && name != "timeUnit")
            attributes += attributeXml(name, attribute.value());

    // Programs disagree on whether a point's interpolation leads to it or from it, so all points have the same.
    std::string lines = fmt::format("<Target{}/>", attributeXml("parameter", target));
    for (const GainPoint& point : curve)
        lines += fmt::format("\n<RealPoint value=\"{}\" interpolation=\"linear\" time=\"{}\"/>",
                             projectNumber(point.gain), projectNumber(scale.timeAt(point.seconds)));
    return enclosed("Points", attributes, lines);
}

std::string ProjectCopy::idOf(pugi::xml_node element) {
    std::string id(textOf(element, "id"));
    if (source_.elementWithId(id) == element) return id;
    id = newId();
    edits_.setAttribute(element, "id", id);
    return id;
}

/// Bitwig is reported to refuse a file whose elements lack ids, so every new element gets one.
std::string ProjectCopy::newId() {
    std::string id;
    while (id.empty() || !source_.elementWithId(id).empty()) id = fmt::format("poise{}", ++idCount_);
    return id;
}

void ProjectCopy::append(pugi::xml_node parent, std::string_view lines) {
    std::string& all = appended_[parent];
    if (!all.empty()) all += '\n';
    all += lines;
}

void ProjectCopy::moveTo(const fs::path& target) {
    if (source_.externalFiles().empty()) return;
    const fs::path way = folderHolding(source_.path()).lexically_proximate(folderHolding(target));
    if (way == ".") return;
    for (const pugi::xml_node file : source_.externalFiles()) {
        std::string path(textOf(file, "path"));
        if (path.empty() || isFullPath(path)) continue;
        std::ranges::replace(path, '\\', '/');
        edits_.setAttribute(file, "path", (way / path).lexically_normal().generic_string());
    }
}

std::string ProjectCopy::text() && {
    if (const auto orphans = appended_.extract(pugi::xml_node())) {
        const std::string lanes = enclosed("Lanes", attributeXml("id", newId()), orphans.mapped());
        const pugi::xml_node arrangement = source_.root().child("Arrangement");
        const pugi::xml_node firstChild =
            arrangement.find_child([](pugi::xml_node child) { return child.type() == pugi::node_element; });
        if (firstChild)
            edits_.insertBefore(firstChild, lanes);
        else if (arrangement)
            edits_.append(arrangement, lanes);
        else
            edits_.insertAfter(source_.root().child("Structure"),
                               enclosed("Arrangement", attributeXml("id", newId()), lanes));
    }
    for (const auto& [parent, lines] : appended_) edits_.append(parent, lines);
    return edits_.result();
}

} // namespace poise::dawproject
