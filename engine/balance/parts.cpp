#include "engine/balance/parts.h"

#include "engine/session/folder_roles.h"

namespace poise {
namespace {

bool isAccent(const Role& role) {
    return role.name == "hihat" || role.isStruckRarely();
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
        // A song's only singer is its lead, whatever the track is called.
        if (parts[i] == Part::ornament && isLeadGroup(group) && others == plainlyNamed.end()) parts[i] = Part::main;

        // It is named as a return, but no source was heard in it. Where it takes turns with the main parts it is one
        // of them, with its effect printed.
        if (parts[i] != Part::main || !names[i].isReturn || others == plainlyNamed.end()) continue;
        if (group == Group::backingVocal || blender.overlap({{{i, 1.0}}}, others->second) >= 0.5)
            parts[i] = Part::ornament;
    }
    return parts;
}

} // namespace poise
