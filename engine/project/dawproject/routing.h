#pragma once

#include "engine/project/dawproject/source.h"
#include "engine/support/warning.h"

#include <optional>

namespace poise::dawproject {

/// One strip of the project's mixer.
struct Channel {
    pugi::xml_node track;   ///< Null for a channel that stands beside the tracks.
    pugi::xml_node element; ///< Null for a track without a channel. Both are null for a master that the file lacks.
    std::string name;
    bool isActive = true;                ///< A deactivated track is silent, and so are the tracks within it.
    std::optional<std::size_t> output{}; ///< As in `ProjectStrip`.
    std::vector<std::string> folders{};  ///< The same.

    int audioChannels() const { return element.attribute("audioChannels").as_int(2); }
};

struct Routing {
    std::vector<Channel> channels; ///< In the file's order.
    std::size_t master = 0;
};

/// Reads the <Structure>. Every chain of outputs ends.
Routing routingOf(Source& source, Warnings& warnings);

} // namespace poise::dawproject
