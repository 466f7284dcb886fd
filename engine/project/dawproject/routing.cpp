#include "engine/project/dawproject/routing.h"

#include "engine/project/dawproject/parameters.h"
#include "engine/project/project.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace poise::dawproject {
namespace {

/// Bitwig and Cubase give this role to a group's channel too, and Cubase to each of the sound card's buses.
bool hasMasterRole(pugi::xml_node channel) {
    return textOf(channel, "role") == "master";
}

bool isVca(pugi::xml_node channel) {
    return textOf(channel, "role") == "vca";
}

/// A folder, a marker track or an automation track makes no sound of its own.
bool canSound(pugi::xml_node track) {
    const std::vector<std::string> kinds = splitAt(" ", textOf(track, "contentType"));
    return track.child("Track").empty() && std::ranges::none_of(kinds, [&kinds](const std::string& kind) {
               return kind == "tracks" || (kinds.size() == 1 && (kind == "markers" || kind == "automation"));
           });
}

/// The channel that sums a folder's tracks, or null. Converters put it on a track of its own within the folder.
pugi::xml_node busOf(pugi::xml_node folder) {
    if (const pugi::xml_node own = folder.child("Channel")) return folder.child("Track") ? own : pugi::xml_node();
    pugi::xml_node bus;
    bool hasMembers = false;
    for (const pugi::xml_node track : folder.children("Track")) {
        if (!track.child("Track").empty() || !hasMasterRole(track.child("Channel")))
            hasMembers = true;
        else if (!bus)
            bus = track.child("Channel");
    }
    return hasMembers ? bus : pugi::xml_node();
}

class RoutingReader {
public:
    RoutingReader(Source& source, Warnings& warnings) : source_(source), warnings_(warnings) {}

    Routing read() && {
        const pugi::xml_node structure = source_.root().child("Structure");
        if (!structure.child("Track")) source_.fail(source_.root(), "it has no tracks");
        collectDestinations(structure);
        addChildren(structure, {}, true);
        for (std::size_t i = 0; i < channels_.size(); ++i) channels_[i].output = statedOutputOf(i);
        if (!misrouted_.empty())
            warnings_.emplace_back(fmt::format("the output of {} is not in the project, so Poise uses the folder or "
                                               "the master in its place",
                                               shortQuotedList(misrouted_)));
        const std::size_t master = chooseMaster();
        for (std::size_t i = 0; i < channels_.size(); ++i)
            if (i != master && !channels_[i].output && !isOutputBus(i)) channels_[i].output = master;
        for (std::size_t i = 0; i < channels_.size(); ++i) nameFolders(i);
        return {std::move(channels_), master};
    }

private:
    struct Folder {
        pugi::xml_node track, bus;
    };

    void collectDestinations(pugi::xml_node parent) {
        for (const pugi::xml_node channel : parent.children("Channel"))
            destinations_.insert(source_.elementWithId(textOf(channel, "destination")));
        for (const pugi::xml_node track : parent.children("Track")) collectDestinations(track);
    }

    void addChildren(pugi::xml_node parent, const std::vector<Folder>& folders, bool isActive) {
        for (const pugi::xml_node child : parent.children()) {
            if (isNamed(child, "Track")) addTrack(child, folders, isActive);
            if (isNamed(child, "Channel") && folders.empty()) add({{}, child, labelOf(child)}, folders);
        }
    }

    void addTrack(pugi::xml_node track, std::vector<Folder> folders, bool isActive) {
        source_.countPoints(folders.size());
        const pugi::xml_node channel = track.child("Channel");
        const bool sumsFolder = !channel.empty() && !folders.empty() && folders.back().bus == channel;
        const std::string name = labelOf(sumsFolder ? folders.back().track : track);
        isActive = isActive && track.attribute("loaded").as_bool(true);
        if (!channel.empty() || canSound(track))
            add({track, channel, name.empty() ? labelOf(channel) : name, isActive}, folders);
        folders.push_back({track, busOf(track)});
        if (folders.back().bus) groupBuses_.insert(folders.back().bus);
        addChildren(track, folders, isActive);
    }

    void add(Channel channel, const std::vector<Folder>& folders) {
        // The format cannot say which channels a VCA controls, unless they name it as their destination.
        if (isVca(channel.element) && !destinations_.contains(channel.element)) return warnOfVca(channel);
        if (channels_.size() + 1 == Project::mostStrips)
            source_.fail(source_.root(), fmt::format("it has {} channels or more", Project::mostStrips));
        for (const pugi::xml_node element : {channel.track, channel.element})
            if (element) indices_.emplace(element, channels_.size());
        channels_.push_back(std::move(channel));
        foldersOf_.push_back(folders);
    }

    void warnOfVca(const Channel& vca) {
        const pugi::xml_node volume = vca.element.child("Volume");
        if (GainUnit::of(volume).gainOf(source_, volume) != 1.0 || !source_.automationOf(volume).empty() ||
            vca.element.child("Mute").attribute("value").as_bool() || vca.element.attribute("solo").as_bool())
            warnings_.emplace_back(fmt::format(
                R"(Poise ignores the VCA "{}", as a DAWproject file does not say which tracks it controls)", vca.name));
    }

    std::optional<std::size_t> indexOf(pugi::xml_node element) const {
        const auto found = indices_.find(element);
        return found == indices_.end() ? std::nullopt : std::optional(found->second);
    }

    /// A master that sums no folder leads out of the DAW.
    bool isOutputBus(std::size_t i) const {
        return hasMasterRole(channels_[i].element) && !groupBuses_.contains(channels_[i].element);
    }

    /// Its destination, or else the bus of the nearest folder around it.
    std::optional<std::size_t> statedOutputOf(std::size_t i) {
        const std::string_view id = textOf(channels_[i].element, "destination");
        const auto destination = indexOf(source_.elementWithId(id));
        if (destination && destination != i) return destination;
        if (isOutputBus(i)) return std::nullopt;
        if (!id.empty()) misrouted_.push_back(channels_[i].name);
        for (auto folder = foldersOf_[i].rbegin(); folder != foldersOf_[i].rend(); ++folder)
            if (const auto bus = indexOf(folder->bus); bus && bus != i) return bus;
        return std::nullopt;
    }

    /// The channel itself, and each that its sound then passes.
    std::vector<std::size_t> chainFrom(std::size_t first) const {
        std::vector<std::size_t> chain;
        for (std::optional<std::size_t> next = first; next; next = channels_[*next].output) {
            if (chain.size() > Project::mostDepth)
                source_.fail(channels_[*next].element,
                             fmt::format("its channels feed each other in a circle, or in a chain of more than {}",
                                         Project::mostDepth));
            chain.push_back(*next);
        }
        return chain;
    }

    /// The output bus that most channels feed, or else a master that all feed. Failing both, one is added.
    std::size_t chooseMaster() {
        std::map<std::size_t, std::size_t> feeders;
        for (std::size_t i = 0; i < channels_.size(); ++i) ++feeders[chainFrom(i).back()];
        std::optional<std::size_t> master;
        for (const auto& [end, count] : feeders) {
            const bool qualifies = isOutputBus(end) || (feeders.size() == 1 && hasMasterRole(channels_[end].element));
            if (qualifies && (!master || count > feeders.at(*master))) master = end;
        }
        if (master) return *master;
        channels_.push_back({{}, {}, "Master"});
        foldersOf_.emplace_back();
        return channels_.size() - 1;
    }

    void nameFolders(std::size_t i) {
        const std::vector<std::size_t> chain = chainFrom(i);
        for (const Folder& folder : foldersOf_[i]) {
            if (const auto bus = indexOf(folder.bus); bus && std::ranges::count(chain, *bus) > 0) continue;
            source_.countReading(folder.track);
            channels_[i].folders.push_back(labelOf(folder.track));
        }
    }

    Source& source_;
    Warnings& warnings_;
    std::vector<Channel> channels_;
    std::vector<std::vector<Folder>> foldersOf_;    ///< For each channel, from the outermost in.
    std::map<pugi::xml_node, std::size_t> indices_; ///< Of each channel, by its element and by its track.
    std::set<pugi::xml_node> destinations_, groupBuses_;
    std::vector<std::string> misrouted_;
};

} // namespace

Routing routingOf(Source& source, Warnings& warnings) {
    return RoutingReader(source, warnings).read();
}

} // namespace poise::dawproject
