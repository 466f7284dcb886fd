#include "engine/import/project_media.h"

#include "engine/import/relink_folder.h"
#include "engine/io/archive.h"
#include "engine/io/reader_adapters.h"
#include "engine/project/project_file.h"
#include "engine/session/relink.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise {

namespace fs = std::filesystem;

std::optional<fs::path> ProjectMedia::lookFor(const std::string& written) const {
    std::vector folders{project_.mediaFolder, projectFile_.parent_path()};
    for (const std::string& other : project_.otherFolders)
        folders.push_back(statedPlaceOf(other, project_.mediaFolder, job_.caches));
    // An old project from Windows has its names in Latin-1.
    for (const std::string& name : {written, plainText(written)})
        for (const fs::path& folder : folders)
            if (auto moved = findMovedFile(folder.empty() ? "." : folder, name, job_.caches)) return moved;
    return bestMatchFor(statedPlaceOf(written, project_.mediaFolder, job_.caches), options_.relinkedFiles);
}

ProjectMedia::Found ProjectMedia::open(const std::string& written, const std::string& track) {
    fs::path path = statedPlaceOf(written, project_.mediaFolder, job_.caches);
    if (!inputExists(path, job_.caches)) {
        const auto moved = lookFor(written);
        if (!moved) {
            missing_.push_back(fmt::format(R"("{}" (of "{}"))", plainText(written), track));
            return {path};
        }
        moved_.emplace_back(plainText(written), path = *moved);
    }
    try {
        const AudioInfo info = openAudio(path, job_.caches)->info();
        Found found{path, static_cast<double>(info.sampleRateHz), info.channels()};
        found.lacksLength = !info.exactLength;
        if (info.exactLength) found.seconds = static_cast<double>(info.frames) / found.sampleRateHz;
        return found;
    } catch (const NoAudio&) {
        return {.path = path, .channels = 0};
    }
}

const ProjectMedia::Found& ProjectMedia::find(const std::string& written, const std::string& track, Length length) {
    if (written.empty()) throw InputError(projectFile_, fmt::format("a clip of \"{}\" names no file", track));
    auto entry = byName_.find(written);
    if (entry == byName_.end()) entry = byName_.emplace(written, open(written, track)).first;
    Found& found = entry->second;
    if (length == Length::exact && std::exchange(found.lacksLength, false))
        found.seconds = static_cast<double>(countFrames(*openAudio(found.path, job_.caches))) / found.sampleRateHz;
    return found;
}

void ProjectMedia::report() const {
    // When a song's folder moves, all its files move alike, so there is one warning for each folder.
    std::map<fs::path, std::vector<std::string>> namesByFolder;
    for (const auto& [written, path] : moved_) namesByFolder[path.parent_path()].push_back(written);
    for (const auto& [folder, names] : namesByFolder)
        job_.warnings.emplace_back(fmt::format("{} {} not there, so the {} in {} {} used", shortQuotedList(names, 2),
                                               names.size() == 1 ? "is" : "are", names.size() == 1 ? "file" : "files",
                                               folder.empty() || folder == "." ? "the current folder" : folder.string(),
                                               names.size() == 1 ? "is" : "are"));
    if (!missing_.empty() && options_.missingFiles == MissingFiles::areErrors)
        throw InputError(projectFile_, fmt::format("cannot find {}; put {} beside the project, or mute {} in the DAW",
                                                   listInWords(missing_, "and"), missing_.size() == 1 ? "it" : "them",
                                                   missing_.size() == 1 ? "its clips" : "their clips"));
}

} // namespace poise
