#include "engine/project/dawproject/strip.h"

#include "engine/project/dawproject/parameters.h"

#include <algorithm>

namespace poise::dawproject {
namespace {

/// `read` is `gainCurveOf` or one of its kind.
template <class Read>
GainCurve arrangedCurveOf(Source& source, pugi::xml_node parameter, const TempoMap& tempo, Read read) {
    const pugi::xml_node lane = arrangedAutomationOf(source, parameter);
    return read(source, parameter, lane, TimeScale(tempo, inheritedTimeUnit(lane)));
}

bool isAutomated(const Source& source, pugi::xml_node parameter) {
    return std::ranges::any_of(source.automationOf(parameter), hasPoints);
}

/// A switch that is left out is on.
bool isEverOn(const Source& source, pugi::xml_node toggle) {
    return toggle.attribute("value").as_bool(true) || isAutomated(source, toggle);
}

/// Cubase gives channels an equalizer whether or not it is in use.
bool isFlatEqualizer(const Source& source, pugi::xml_node device) {
    const auto isUnity = [&source](pugi::xml_node gain) {
        return !isAutomated(source, gain) && GainUnit::of(gain).toGain(source.value(gain, "value", 0.0)) == 1.0;
    };
    const auto isIdle = [&](pugi::xml_node band) {
        const std::string_view type = textOf(band, "type");
        const bool needsGain = type == "bell" || type == "lowShelf" || type == "highShelf";
        return !isEverOn(source, band.child("Enabled")) || (needsGain && isUnity(band.child("Gain")));
    };
    return isNamed(device, "Equalizer") && std::ranges::all_of(device.children(), [&](pugi::xml_node part) {
               if (isNamed(part, "Band")) return isIdle(part);
               return (!isNamed(part, "InputGain") && !isNamed(part, "OutputGain")) || isUnity(part);
           });
}

void addDevices(const Source& source, pugi::xml_node channel, ProjectStrip& strip) {
    for (const pugi::xml_node device : channel.child("Devices").children()) {
        const std::string_view role = textOf(device, "deviceRole");
        if (device.type() != pugi::node_element || role == "analyzer" || role == "noteFX") continue;
        if (!device.attribute("loaded").as_bool(true) || !isEverOn(source, device.child("Enabled"))) continue;
        if (isFlatEqualizer(source, device)) continue;
        addUnheard(strip, role == "instrument" ? Unheard::Kind::instrument : Unheard::Kind::plugIn,
                   labelOf(device, textOf(device, "deviceName").empty() ? "name" : "deviceName"));
    }
}

void addSends(Source& source, pugi::xml_node channel, ProjectStrip& strip) {
    for (const pugi::xml_node send : channel.child("Sends").children("Send")) {
        const pugi::xml_node level = send.child("Volume");
        const bool isUp = GainUnit::of(level).gainOf(source, level) > 0.0 || isAutomated(source, level);
        if (!isUp || !isEverOn(source, send.child("Enable"))) continue;
        const pugi::xml_node destination = source.elementWithId(textOf(send, "destination"));
        const pugi::xml_node named = isNamed(destination.parent(), "Track") ? destination.parent() : destination;
        source.countReading(named);
        addUnheard(strip, Unheard::Kind::send, labelOf(named));
    }
}

void addDoubts(const Source& source, const Channel& channel, ProjectStrip& strip) {
    const pugi::xml_node volume = channel.element.child("Volume");
    const pugi::xml_node lane = arrangedAutomationOf(source, volume);
    if (!(hasPoints(lane) ? GainUnit::of(lane, volume, 1.0) : GainUnit::of(volume)).isKnown())
        addUnheard(strip, Unheard::Kind::other, "a volume in a unit that has no stated gain");
    for (const char* parameter : {"Volume", "Pan", "Mute"})
        if (hasFurtherAutomation(source, channel.element.child(parameter)))
            addUnheard(strip, Unheard::Kind::other, "automation in a clip or a second lane");
    if (channel.audioChannels() > 2) addUnheard(strip, Unheard::Kind::other, "surround sound");
}

StereoGains panOf(Source& source, const Routing& routing, const Channel& channel, const TempoMap& tempo,
                  const PanLaw& law) {
    const GainCurve position = arrangedCurveOf(source, channel.element.child("Pan"), tempo, panCurveOf);
    if (channel.audioChannels() != 1) return movingPan(position, balanceGainsAt);
    // There is no panner between two mono channels.
    if (channel.output && routing.channels[*channel.output].audioChannels() == 1)
        return fixedPan(foldedGains(1.0, 1.0));
    return movingPan(position, [&law](double at) { return law.monoGainsAt(at); });
}

} // namespace

GainCurve volumeOf(Source& source, const Channel& channel, const TempoMap& tempo) {
    return arrangedCurveOf(source, channel.element.child("Volume"), tempo, gainCurveOf);
}

ProjectStrip stripOf(Source& source, const Routing& routing, std::size_t index, const GainCurve& volume,
                     const TempoMap& tempo, const PanLaw& law) {
    const Channel& channel = routing.channels[index];
    ProjectStrip strip{.name = channel.name, .output = channel.output, .folders = channel.folders};
    strip.fader = highestGainOf(volume);
    if (strip.fader > 0.0) strip.headroom = greatestGainOf(source, channel.element.child("Volume")) / strip.fader;
    if (!isConstant(volume)) strip.envelope = scaled(volume, 1.0 / strip.fader);

    const GainCurve unmuted = arrangedCurveOf(source, channel.element.child("Mute"), tempo, muteCurveOf);
    if (!isConstant(unmuted)) strip.envelope = exactProduct(strip.envelope, unmuted);
    strip.muted = !channel.isActive || highestGainOf(unmuted) == 0.0;
    strip.soloed = channel.isActive && channel.element.attribute("solo").as_bool();
    strip.pan = panOf(source, routing, channel, tempo, law);

    addDevices(source, channel.element, strip);
    addSends(source, channel.element, strip);
    addDoubts(source, channel, strip);
    return strip;
}

void addUnheard(ProjectStrip& strip, Unheard::Kind kind, std::string name) {
    constexpr std::size_t mostListed = 100; // The list is searched for each addition.
    Unheard unheard{kind, std::move(name)};
    if (strip.unheard.size() < mostListed && std::ranges::count(strip.unheard, unheard) == 0)
        strip.unheard.push_back(std::move(unheard));
}

} // namespace poise::dawproject
