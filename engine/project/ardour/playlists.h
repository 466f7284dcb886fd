#pragma once

#include "engine/project/ardour/media_folders.h"
#include "engine/project/ardour/regions.h"
#include "engine/project/project.h"

#include <map>

namespace poise::ardour {

/// Turns the playlists of a session's tracks into clips.
class Playlists {
public:
    Playlists(const SessionXml& session, const MediaFolders& folders, PointBudget& budget);

    /// Adds the clips of the playlist that a route uses, if it has one. The route has so many channels.
    void addClipsOf(pugi::xml_node route, std::size_t channels, ProjectStrip& strip);

private:
    struct Source {
        pugi::xml_node element;
        std::optional<std::string> file{}; ///< It is looked for when it is first needed.
    };

    pugi::xml_node playlistOf(pugi::xml_node route) const;
    Source& sourceOf(pugi::xml_node region, std::size_t channel);

    /// Mono clips. `depth` counts the compound regions that these regions are part of.
    std::vector<ProjectClip> clipsOn(std::size_t channel, std::span<const Region> regions, std::size_t depth,
                                     ProjectStrip& strip);
    std::vector<ProjectClip> clipsInCompound(const Region& region, pugi::xml_node source, std::size_t depth,
                                             ProjectStrip& strip);

    const SessionXml& session_;
    const MediaFolders& folders_;
    PointBudget& budget_;
    std::map<std::string_view, pugi::xml_node> byId_, byName_;
    std::map<std::string_view, Source> sources_; ///< By their IDs.
    std::size_t clips_ = 0;
};

} // namespace poise::ardour
