#include "engine/project/ardour/fader_edits.h"
#include "engine/project/ardour/levels.h"
#include "engine/project/ardour/panners.h"
#include "engine/project/ardour/playlists.h"
#include "engine/project/ardour/routing.h"
#include "engine/project/ardour/session_name.h"

#include <fmt/format.h>

namespace poise {
namespace ardour {
namespace {

/// Up to Ardour 4, the flags are on the route itself.
bool isOfKind(pugi::xml_node route, std::string_view kind) {
    return hasFlag(route.child("PresentationInfo").attribute("flags"), kind) || hasFlag(route.attribute("flags"), kind);
}

/// Those that can be part of the mix, in the order in which Ardour shows them.
std::vector<pugi::xml_node> mixerRoutesOf(const SessionXml& session) {
    std::vector<pugi::xml_node> routes;
    for (const pugi::xml_node route : session.root().child("Routes").children("Route")) {
        if (isOfKind(route, "MonitorOut") || isOfKind(route, "Auditioner") || isOfKind(route, "FoldbackBus") ||
            isOfKind(route, "SurroundMaster"))
            continue;
        if (routes.size() == Project::mostStrips)
            session.fail(route, fmt::format("it has more than {} tracks and buses", Project::mostStrips));
        routes.push_back(route);
    }
    std::ranges::stable_sort(
        routes, {}, [](pugi::xml_node route) { return route.child("PresentationInfo").attribute("order").as_uint(); });
    return routes;
}

/// Why the clips of a track cannot be balanced. Empty if they can.
std::string_view obstacleOf(const SessionXml& session, pugi::xml_node route, const Processors& processors) {
    if (!monitoringOf(session, route).playsPlaylist) return "regions that the track is not set to play";
    if (processors.amp.empty()) return "regions that do not pass the fader";
    if (hasFlag(route.attribute("mode"), "Destructive")) return "a tape track";
    return {};
}

class SessionDocument final : public ProjectDocument {
public:
    SessionDocument(std::string text, const std::filesystem::path& path)
        : session_(std::move(text), path), folders_(session_) {
        const auto routes = mixerRoutesOf(session_);
        const auto master = std::ranges::find_if(routes, [](auto route) { return isOfKind(route, "MasterOut"); });
        if (master == routes.end()) session_.fail(session_.root(), "it has no master bus");
        project_.master = static_cast<std::size_t>(master - routes.begin());
        project_.mediaFolder = path.parent_path();
        project_.otherFolders = folders_.audioFolders();
        project_.onlyRateHz = session_.number(session_.root(), "sample-rate", 0.0);
        if (session_.formatVersion() >= 8000)
            project_.warnings.emplace_back("it is from a newer Ardour than Poise knows, so it may be misread");

        PointBudget budget(session_);
        Playlists playlists(session_, folders_, budget);
        Levels levels(session_, budget);
        for (const pugi::xml_node route : routes) addStrip(route, playlists, levels, budget);
        connectStrips(session_, routes, project_);
    }

    const Project& project() const noexcept override { return project_; }

    std::string editedText(std::span<const FaderChange> changes, const std::filesystem::path& target,
                           Warnings& warnings) const override {
        checkSessionName(target, warnings);
        XmlEdits edits(session_);
        for (const FaderChange& change : changes)
            editFader(session_, processors_.at(change.strip), change, project_.strips[change.strip].name, edits,
                      warnings);
        folders_.redirect(target, edits, warnings);
        return edits.result();
    }

private:
    void addStrip(pugi::xml_node route, Playlists& playlists, Levels& levels, PointBudget& budget) {
        const std::size_t channels = portsOf(route, "Input").size();
        const Processors& processors = processors_.emplace_back(processorsOf(session_, route, channels));
        ProjectStrip strip{.name = route.attribute("name").value(), .unheard = processors.unheard};
        if (const pugi::xml_attribute group = route.attribute("route-group")) strip.folders.emplace_back(group.value());
        levels.read(route, processors, strip);
        readPan(session_, route, processors, budget, strip);
        playlists.addClipsOf(route, channels, strip);

        if (const auto obstacle = obstacleOf(session_, route, processors); !obstacle.empty() && !strip.clips.empty()) {
            strip.clips.clear();
            strip.unheard.push_back({Unheard::Kind::other, std::string(obstacle)});
        }
        if (hasCueSlots(route)) strip.unheard.push_back({Unheard::Kind::other, "clips on the cue page"});
        if (session_.number(route.child("Diskstream"), "speed", 1.0) != 1.0)
            strip.unheard.push_back({Unheard::Kind::stretching});
        project_.strips.push_back(std::move(strip));
    }

    Project project_;
    SessionXml session_;
    MediaFolders folders_;
    std::vector<Processors> processors_; ///< For each strip.
};

} // namespace
} // namespace ardour

std::unique_ptr<ProjectDocument> parseArdourSession(std::string text, const std::filesystem::path& path) {
    return std::make_unique<ardour::SessionDocument>(std::move(text), path);
}

} // namespace poise
