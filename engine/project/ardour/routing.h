#pragma once

#include "engine/project/ardour/session_xml.h"
#include "engine/project/project.h"

namespace poise::ardour {

/// The names of the audio ports of a route's "Input" or "Output".
std::vector<std::string_view> portsOf(pugi::xml_node route, const char* direction);

/// What a track plays. A bus plays only its input.
struct Monitoring {
    bool playsInput, playsPlaylist;
};

Monitoring monitoringOf(const SessionXml& session, pugi::xml_node route);

/// Whether any slot of a track on Ardour's cue page holds a clip.
bool hasCueSlots(pugi::xml_node route);

/// Follows the connections of the routes' ports, and sets the output of the strip that has each route's number. The
/// way in which its sides are connected goes into its pan. A second destination is reported as a send.
void connectStrips(const SessionXml& session, std::span<const pugi::xml_node> routes, Project& project);

} // namespace poise::ardour
