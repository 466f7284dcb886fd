#include "engine/balance/parts.h"

#include "engine/session/folder_roles.h"

namespace poise {
namespace {

bool isAccent(const Role& role) {
    return role.name == "hihat" || role.isStruckRarely();
}

/// The beat, the bass and the chords carry a song. This gives one group for each, and none for the other groups.
std::optional<Group> foundationOf(Group group) {
    if (group == Group::drums || group == Group::bass) return group;
    const bool playsChords = group == Group::guitar || group == Group::keys || group == Group::synth;
    return playsChords ? std::optional(Group::keys) : std::nullopt;
}

Part partByName(const Track& track, const NameReading& name, const Activity& activity) {
    const Role& role = *track.role;
    if (!track.follows.empty()) return Part::effectReturn;
    if (activity.silent) return Part::none;
    if (role.isBackingTrack()) return Part::main;
    if (role.group == Group::fx || name.isOrnament) return Part::ornament;
    return isAccent(role) ? Part::accent : Part::main;
}

/// The main parts whose names leave no doubt.
struct PlainParts {
    std::span<const Track> tracks;
    std::span<const NameReading> names;
    const Blender& blender;
    std::vector<std::size_t> numbers{};

    Group groupOf(std::size_t i) const { return tracks[i].role->group; }

    /// A song's only singer is a main part, whatever the track is called. So is a "Glitch Beat" or a "Piano Roll" that
    /// plays most of the time, where nothing else does its job.
    bool leaveSongTo(std::size_t track) const {
        const Group group = groupOf(track);
        if (isLeadGroup(group))
            return std::ranges::none_of(numbers, [&](std::size_t i) { return groupOf(i) == group; });
        const auto doesSameJob = [&](std::size_t i) { return foundationOf(groupOf(i)) == foundationOf(group); };
        return foundationOf(group) && !isAccent(*tracks[track].role) && std::ranges::none_of(numbers, doesSameJob) &&
               blender.shareOfSong({{{track, 1.0}}}) > 0.5;
    }

    /// A track is named as a return, but no source was heard in it. It may be a part with its effect printed, such as
    /// "Gtr 2 Wet" with no "Gtr 2". It is only decoration if it plays along with the part that it names.
    bool areDecoratedBy(std::size_t track) const {
        const Group group = groupOf(track);
        const std::string& source = names[track].source;
        const bool namesAnyPart = source.find(' ') == std::string::npos || group == Group::backingVocal;
        Blend named;
        for (const std::size_t i : numbers)
            if (groupOf(i) == group && (namesAnyPart || names[i].part == source)) named.members.push_back({i, 1.0});
        if (named.members.empty() || group == Group::speech || tracks[track].role->isMusic()) return false;
        return group == Group::backingVocal || blender.overlap({{{track, 1.0}}}, named) >= 0.5;
    }
};

} // namespace

std::vector<Part> findParts(std::span<const Track> tracks, std::span<const Activity> activity, const Blender& blender) {
    const auto names = readNamesAndFolders(tracks);
    std::vector<Part> parts;
    PlainParts plain{tracks, names, blender};
    for (std::size_t i = 0; i < tracks.size(); ++i) {
        parts.push_back(partByName(tracks[i], names[i], activity[i]));
        if (parts[i] == Part::main && !names[i].isReturn && tracks[i].role->name != "vocal_double")
            plain.numbers.push_back(i);
    }
    for (std::size_t i = 0; i < tracks.size(); ++i) {
        if (parts[i] == Part::ornament && plain.leaveSongTo(i))
            parts[i] = Part::main;
        else if (parts[i] == Part::main && names[i].isReturn && plain.areDecoratedBy(i))
            parts[i] = Part::ornament;
    }
    return parts;
}

} // namespace poise
