#include "engine/project/ardour/routing.h"

#include <deque>
#include <map>
#include <set>

namespace poise::ardour {
namespace {

std::vector<pugi::xml_node> portElementsOf(pugi::xml_node owner, const char* direction) {
    std::vector<pugi::xml_node> ports;
    for (const pugi::xml_node port : owner.find_child_by_attribute("IO", "direction", direction).children("Port"))
        if (std::string_view(port.attribute("type").value()) == "audio") ports.push_back(port);
    return ports;
}

struct Port {
    static constexpr std::size_t sideChain = SIZE_MAX;

    std::size_t route, channel;

    bool operator<(const Port& other) const {
        return std::pair(route, channel) < std::pair(other.route, other.channel);
    }
};

using Ports = std::map<std::string_view, Port>;

Ports portsByName(std::span<const pugi::xml_node> routes, const char* direction) {
    Ports ports;
    for (std::size_t route = 0; route < routes.size(); ++route) {
        std::size_t channel = 0;
        for (const std::string_view name : portsOf(routes[route], direction))
            ports.try_emplace(name, Port{route, channel++});
    }
    return ports;
}

/// From an output to an input. Either of the two ports may state a connection.
std::set<std::pair<Port, Port>> connectionsOf(std::span<const pugi::xml_node> routes) {
    const Ports outputs = portsByName(routes, "Output");
    Ports inputs = portsByName(routes, "Input");
    for (std::size_t route = 0; route < routes.size(); ++route)
        for (const pugi::xml_node plugIn : routes[route].children("Processor"))
            for (const std::string_view name : portsOf(plugIn.child("Processor"), "Input"))
                inputs.try_emplace(name, Port{route, Port::sideChain});

    std::set<std::pair<Port, Port>> connections;
    const auto connect = [&](std::string_view from, std::string_view to) {
        if (outputs.contains(from) && inputs.contains(to)) connections.emplace(outputs.at(from), inputs.at(to));
    };
    for (const pugi::xml_node route : routes) {
        for (const pugi::xml_node port : portElementsOf(route, "Output"))
            for (const pugi::xml_node other : port.children("Connection"))
                connect(port.attribute("name").value(), other.attribute("other").value());
        for (const pugi::xml_node port : portElementsOf(route, "Input"))
            for (const pugi::xml_node other : port.children("Connection"))
                connect(other.attribute("other").value(), port.attribute("name").value());
    }
    return connections;
}

/// All that goes from one route to another.
struct Feed {
    StereoMatrix gains{};
    bool hasMoreChannels = false, hasSideChain = false;

    bool isHeard() const { return gains != StereoMatrix{}; }
};

/// For each route, by the numbers of its destinations.
using Feeds = std::vector<std::map<std::size_t, Feed>>;

Feeds feedsOf(const SessionXml& session, std::span<const pugi::xml_node> routes) {
    std::vector<bool> isMono;
    std::vector<bool> listens;
    for (const pugi::xml_node route : routes) {
        isMono.push_back(portsOf(route, "Input").size() == 1);
        listens.push_back(monitoringOf(session, route).playsInput);
    }
    Feeds feeds(routes.size());
    for (const auto& [from, to] : connectionsOf(routes)) {
        if (to.channel != Port::sideChain && !listens[to.route]) continue;
        Feed& feed = feeds[from.route][to.route];
        if (to.channel == Port::sideChain)
            feed.hasSideChain = true;
        else if (from.channel > 1 || to.channel > 1)
            feed.hasMoreChannels = true;
        else if (isMono[to.route])
            feed.gains[0][from.channel] = feed.gains[1][from.channel] = 1.0;
        else
            feed.gains[to.channel][from.channel] = 1.0;
    }
    return feeds;
}

/// Gives each strip that can reach the master the output that is the shortest way there.
void chooseOutputs(const Feeds& feeds, Project& project) {
    std::vector<std::vector<std::size_t>> feeders(feeds.size());
    for (std::size_t from = 0; from < feeds.size(); ++from)
        for (const auto& [to, feed] : feeds[from])
            if (feed.isHeard() && from != project.master) feeders[to].push_back(from);
    for (std::deque reached{project.master}; !reached.empty(); reached.pop_front()) {
        for (const std::size_t from : feeders[reached.front()]) {
            if (project.strips[from].output) continue;
            project.strips[from].output = reached.front();
            reached.push_back(from);
        }
    }
}

} // namespace

std::vector<std::string_view> portsOf(pugi::xml_node route, const char* direction) {
    std::vector<std::string_view> names;
    for (const pugi::xml_node port : portElementsOf(route, direction))
        names.emplace_back(port.attribute("name").value());
    return names;
}

bool hasCueSlots(pugi::xml_node route) {
    const pugi::xml_node slots = route.find_child_by_attribute("Processor", "type", "triggerbox").child("Triggers");
    return !slots.find_child([](pugi::xml_node slot) { return slot.attribute("region").as_ullong() != 0; }).empty();
}

Monitoring monitoringOf(const SessionXml& session, pugi::xml_node route) {
    if (route.attribute("audio-playlist").empty() && route.attribute("midi-playlist").empty() &&
        route.child("Diskstream").empty())
        return {.playsInput = true, .playsPlaylist = false};

    // The track's own choice was written in three places over the years. The session's choice comes after it.
    for (const pugi::xml_attribute choice :
         {controlOf(route, "monitor").attribute("monitoring"), controlOf(route, "monitoring").attribute("monitoring"),
          route.attribute("monitoring"), session.option("session-monitoring").attribute("value")}) {
        const Monitoring chosen{hasFlag(choice, "MonitorInput"), hasFlag(choice, "MonitorDisk")};
        if (chosen.playsInput || chosen.playsPlaylist) return chosen;
        // This stands for both, but Ardour also writes it beside either one alone.
        if (hasFlag(choice, "MonitorCue")) return {.playsInput = true, .playsPlaylist = true};
    }
    const bool cuesOverride = session.option("triggerbox-overrides-disk-monitoring").attribute("value").as_bool(true);
    return {.playsInput = false, .playsPlaylist = !(cuesOverride && hasCueSlots(route))};
}

void connectStrips(const SessionXml& session, std::span<const pugi::xml_node> routes, Project& project) {
    const Feeds feeds = feedsOf(session, routes);
    chooseOutputs(feeds, project);
    for (std::size_t from = 0; from < feeds.size(); ++from) {
        ProjectStrip& strip = project.strips[from];
        for (const auto& [to, feed] : feeds[from]) {
            if (to == strip.output) strip.pan = chained(strip.pan, fixedPan(feed.gains));
            if (to != strip.output || feed.hasSideChain)
                strip.unheard.push_back({Unheard::Kind::send, project.strips[to].name});
            else if (feed.hasMoreChannels)
                strip.unheard.push_back({Unheard::Kind::other, "channels beyond the first two"});
        }
    }
}

} // namespace poise::ardour
