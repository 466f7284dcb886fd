#include "engine/session/folder_roles.h"

#include <algorithm>

namespace poise {
namespace {

using Folders = std::vector<std::string>;

/// For each track, from the outermost in.
std::vector<Folders> ownFoldersOf(std::span<const Track> tracks) {
    std::vector<Folders> all;
    for (const Track& track : tracks) {
        const auto folder = std::filesystem::absolute(track.source.firstFile()).lexically_normal().parent_path();
        all.emplace_back(folder.begin(), folder.end());
    }
    auto shared = std::ssize(all.front());
    for (const Folders& folders : all)
        shared = std::min(shared, std::ranges::mismatch(folders, all.front()).in1 - folders.begin());
    for (Folders& folders : all) folders.erase(folders.begin(), folders.begin() + shared);
    for (std::size_t i = 0; i < tracks.size(); ++i)
        if (const auto& inProject = tracks[i].inProject) all[i] = inProject->folders;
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

/// What a track's name and its folder's say together.
NameReading readInFolder(NameReading own, const std::string& name, const std::string& folderName,
                         const NameReading& folder) {
    // "Beat" and "Backing" are the whole band only where nothing says otherwise.
    if (own.role->isBackingTrack() && folder.role->group != Group::other) own = readAlone(name);

    NameReading reading = own;
    // A folder called "Mix" or "Masters" is as likely to hold tracks as mixes.
    if (yieldsTo(own, folder.role->group) && folder.role->name != "mix") {
        const NameReading together = readAlone(folderName + ' ' + name);
        reading = together.role->group == folder.role->group ? together : folder;
    }
    if (reading.role->leftOut || reading.role->isBackingTrack()) return reading;
    reading.isOrnament = own.isOrnament || folder.isOrnament;
    if (folder.isReturn && !reading.isReturn) {
        reading.isReturn = true;
        if (reading.role->group != Group::fx) reading.source = reading.part;
    }
    return reading;
}

} // namespace

std::vector<NameReading> readNamesAndFolders(std::span<const Track> tracks) {
    auto readings = readNamesOf(tracks);
    const auto isLive = [](const Track& track) { return track.source.clips.empty(); };
    if (tracks.empty() || std::ranges::any_of(tracks, isLive)) return readings;
    const auto folders = ownFoldersOf(tracks);
    for (std::size_t i = 0; i < tracks.size(); ++i) {
        for (auto name = folders[i].rbegin(); name != folders[i].rend(); ++name) {
            const NameReading folder = readAlone(*name);
            // Several files in "Tracks" or "Instrumental" are the band's parts, and none is the whole band.
            const auto holds = [&](const Folders& other) { return std::ranges::count(other, *name) > 0; };
            if (!folder.recognised || (folder.role->isBackingTrack() && std::ranges::count_if(folders, holds) > 1))
                continue;
            readings[i] = readInFolder(readings[i], tracks[i].name, *name, folder);
            break;
        }
        // A DAW calls a new track "Audio 3", but the file that was dropped on it may have a better name.
        if (tracks[i].inProject && !readings[i].recognised)
            if (NameReading file = readAlone(tracks[i].source.firstFile().stem().string()); file.recognised)
                readings[i] = std::move(file);
    }
    return readings;
}

} // namespace poise
