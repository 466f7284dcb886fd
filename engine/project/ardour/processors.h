#pragma once

#include "engine/project/ardour/automation_list.h"
#include "engine/project/project.h"

namespace poise::ardour {

/// What a route's list of processors does to the audio that it plays.
struct Processors {
    pugi::xml_node trim{}, amp{}; ///< The amp is the fader. Each is null if the audio does not pass through it.
    pugi::xml_node
        secondFaderList{}; ///< Ardour 5 writes the fader's automation again in the route, and reads that last.
    pugi::xml_node panner{};
    bool passesPolarity = true;
    bool trimIsFree = false; ///< Nothing lies between the trim and the fader, so the one can stand in for the other.
    std::size_t channelsAtPanner = 0;
    std::vector<Unheard> unheard{};

    Control trimControl() const;
    Control faderControl() const;
};

/// The route has so many input channels.
Processors processorsOf(const SessionXml& session, pugi::xml_node route, std::size_t channels);

} // namespace poise::ardour
