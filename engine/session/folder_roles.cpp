#include "engine/session/folder_roles.h"

namespace poise {
namespace {

using Folders = std::vector<std::string>;

/// For each track, from the outermost in.
std::vector<Folders> ownFoldersOf(std::span<const Track> tracks) {
    std::vector<Folders> all;
    for (const Track& track : tracks) {
        const auto folder = std::filesystem::absolute(track.source.files.front()).lexically_normal().parent_path();
        all.emplace_back(folder.begin(), folder.end());
    }
    auto shared = std::ssize(all.front());
    for (const Folders& folders : all)
        shared = std::min(shared, std::ranges::mismatch(folders, all.front()).in1 - folders.begin());
    for (Folders& folders : all) folders.erase(folders.begin(), folders.begin() + shared);
    return all;
}

NameReading readAlone(const std::string& name) {
    return readTrackNames({&name, 1}).front();
}

/// "Vox" and "Room" say less than a folder does, and "Lead" means something else in each. "Bass" stays a bass.
bool yieldsTo(const NameReading& own, Group folder) {
    const Group group = own.role->group;
    return !own.recognised || (group == Group::leadVocal && folder == Group::backingVocal) ||
           (own.role->name == "room" && folder != Group::other) || (own.instrument == "lead" && folder != Group::other);
}

} // namespace

std::vector<NameReading> readNamesAndFolders(std::span<const Track> tracks) {
    auto readings = readNamesOf(tracks);
    const auto isLive = [](const Track& track) { return track.source.files.empty(); };
    if (tracks.empty() || std::ranges::any_of(tracks, isLive)) return readings;
    const auto folders = ownFoldersOf(tracks);
    for (std::size_t i = 0; i < tracks.size(); ++i) {
        for (auto name = folders[i].rbegin(); name != folders[i].rend(); ++name) {
            const NameReading folder = readAlone(*name);
            if (!folder.recognised) continue;
            const NameReading together = readAlone(*name + ' ' + tracks[i].name);
            // A folder called "Mix" or "Masters" is as likely to hold tracks as mixes.
            if (yieldsTo(readings[i], folder.role->group) && folder.role->name != "mix")
                readings[i] = together.role->group == folder.role->group ? together : folder;
            break;
        }
    }
    return readings;
}

} // namespace poise
