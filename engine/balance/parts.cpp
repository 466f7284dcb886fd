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

} // namespace

std::vector<Part> findParts(std::span<const Track> tracks, std::span<const Activity> activity, const Blender& blender) {
    const auto names = readNamesAndFolders(tracks);
    std::vector parts(tracks.size(), Part::none);
    std::map<Group, Blend> plainlyNamed;
    for (std::size_t i = 0; i < tracks.size(); ++i) {
        const Role& role = *tracks[i].role;
        if (activity[i].silent && tracks[i].follows.empty()) continue;
        if (!tracks[i].follows.empty())
            parts[i] = Part::effectReturn;
        else if (role.group == Group::fx || (names[i].isOrnament && !role.isBackingTrack()))
            parts[i] = Part::ornament;
        else
            parts[i] = isAccent(role) ? Part::accent : Part::main;
        if (parts[i] == Part::main && !names[i].isReturn) plainlyNamed[role.group].members.push_back({i, 1.0});
    }

    for (std::size_t i = 0; i < tracks.size(); ++i) {
        const Group group = tracks[i].role->group;
        const auto others = plainlyNamed.find(group);
        // A song's only singer is a main part, whatever the track is called.
        if (parts[i] == Part::ornament && isLeadGroup(group) && others == plainlyNamed.end()) parts[i] = Part::main;

        // So is a "Glitch Beat" or a "Piano Roll" that plays most of the time, where nothing else does its job.
        const auto doesSameJob = [group](const auto& each) { return foundationOf(each.first) == foundationOf(group); };
        if (parts[i] == Part::ornament && foundationOf(group) && !isAccent(*tracks[i].role) &&
            std::ranges::none_of(plainlyNamed, doesSameJob) && blender.shareOfSong({{{i, 1.0}}}) > 0.5)
            parts[i] = Part::main;

        // It is named as a return, but no source was heard in it. Where it takes turns with the main parts it is one
        // of them, with its effect printed.
        if (parts[i] != Part::main || !names[i].isReturn || others == plainlyNamed.end()) continue;
        if (group == Group::backingVocal || blender.overlap({{{i, 1.0}}}, others->second) >= 0.5)
            parts[i] = Part::ornament;
    }
    return parts;
}

} // namespace poise
