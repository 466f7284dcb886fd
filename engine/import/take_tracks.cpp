#include "engine/import/take_tracks.h"

#include "engine/support/errors.h"
#include "engine/support/text.h"
#include "engine/tracks/take_list.h"

#include <fmt/format.h>

#include <set>

namespace poise {
namespace {

namespace fs = std::filesystem;

struct FoundTake {
    fs::path folder;
    TakeList list;
    std::vector<fs::path> files; ///< The audio in it that was asked for.
    bool isWhole = false;        ///< It was asked for as a folder, and not file by file.

    const fs::path* find(const fs::path& listed) const {
        auto found = std::ranges::find(files, listed, &fs::path::filename);
        if (found == files.end()) found = std::ranges::find(files, takeFileKey(listed), takeFileKey);
        return found == files.end() ? nullptr : &*found;
    }
};

std::vector<FoundTake> takesAmong(std::span<const FoundFile> files, std::span<const fs::path> inputs, Caches& caches) {
    std::map<fs::path, std::vector<fs::path>> byFolder;
    for (const FoundFile& file : files)
        if (caches.inMemory(file.path) == nullptr) byFolder[file.path.parent_path()].push_back(file.path);
    const auto isNamed = [inputs](const fs::path& file) { return std::ranges::count(inputs, file) > 0; };
    std::vector<FoundTake> takes;
    for (const auto& [folder, within] : byFolder)
        if (auto list = takeListIn(folder, caches))
            takes.push_back({folder, std::move(*list), within, !std::ranges::all_of(within, isNamed)});
    return takes;
}

void requireOneTake(std::span<const FoundTake> takes) {
    std::vector<std::string> folders;
    for (const FoundTake& take : takes)
        if (take.isWhole) folders.push_back(take.folder.string());
    if (folders.size() < 2) return;
    throw InputError(fmt::format("{} are takes that were recorded one after another, so they cannot be mixed together; "
                                 "name one of them, or mix each with poise batch",
                                 shortQuotedList(folders)));
}

} // namespace

std::vector<Track> extractTakeTracks(std::vector<FoundFile>& files, std::span<const fs::path> inputs, JobContext& job) {
    const auto takes = takesAmong(files, inputs, job.caches);
    requireOneTake(takes);
    std::vector<Track> tracks;
    std::set<fs::path> used;
    for (const FoundTake& take : takes) {
        std::vector<std::string> missing;
        for (const TakeChannel& channel : take.list.channels) {
            const fs::path* file = take.find(channel.file);
            if (file == nullptr || !used.insert(*file).second) {
                missing.push_back(channel.file);
                continue;
            }
            tracks.push_back({.name = channel.name, .source = TrackSource::ofFile(*file), .role = channel.role});
        }
        if (take.isWhole && !missing.empty())
            job.warnings.emplace_back(
                fmt::format("{}: the take no longer has {}", take.folder.string(), shortQuotedList(missing)));
        for (const std::string& mix : take.list.mixes)
            if (const fs::path* file = take.find(mix); file != nullptr && (take.isWhole || !tracks.empty()))
                used.insert(*file);
    }
    if (!tracks.empty()) std::erase_if(files, [&used](const FoundFile& file) { return used.contains(file.path); });
    return tracks;
}

void warnOfTalkersInTake(std::span<const Track> tracks, Warnings& warnings) {
    std::vector<std::string> talkers;
    for (const Track& track : tracks)
        if (track.role->group == Group::speech) talkers.push_back(track.name);
    if (talkers.empty() || talkers.size() == tracks.size()) return;
    warnings.emplace_back(
        fmt::format("this mix leaves {} open through the songs, with the band's bleed", shortQuotedList(talkers)),
        "give --mute speech, or play the take through poise rehearse");
}

} // namespace poise
