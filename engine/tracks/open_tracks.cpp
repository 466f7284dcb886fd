#include "engine/tracks/open_tracks.h"

#include "engine/io/open_files.h"
#include "engine/support/errors.h"

#include <map>

namespace poise {
namespace {

/// How many times the tracks name each file on disk.
std::map<std::filesystem::path, std::size_t> usesOfFiles(std::span<const Track> tracks) {
    std::map<std::filesystem::path, std::size_t> uses;
    for (const Track& track : tracks)
        for (const std::filesystem::path& file : filesOnDisk(track)) ++uses[file];
    return uses;
}

/// A file that cannot be read is reported when it is played.
Container containerAt(const std::filesystem::path& path) {
    try {
        return containerOf(File(path));
    } catch (const InputError&) {
        return Container::unknown;
    }
}

/// The most of a project's clips that play at once. Two that meet are both open for a moment.
std::size_t mostAtOnce(std::span<const Clip> clips) {
    std::multimap<double, bool> startsAndEnds;
    for (const Clip& clip : clips) startsAndEnds.emplace(clip.startSeconds, true);
    for (const Clip& clip : clips) startsAndEnds.emplace(clip.startSeconds + clip.edit.seconds.value_or(0.0), false);
    std::size_t playing = 0;
    std::size_t most = 0;
    for (const auto& [seconds, starts] : startsAndEnds) most = std::max(most, starts ? ++playing : --playing);
    return std::min(most + 1, clips.size());
}

} // namespace

std::size_t openFilesToPlay(std::span<const Track> tracks) {
    std::size_t count = 2; // A reader holds so many more for a moment, as it opens.
    for (const Track& track : tracks) {
        if (track.source.isEdited()) {
            count += mostAtOnce(track.source.clips);
            continue;
        }
        // Of the parts of a recording, two are open where they meet.
        const auto atStart = static_cast<std::size_t>(
            std::ranges::count(track.source.clips, track.source.startSeconds(), &Clip::startSeconds));
        const std::size_t files = filesOnDisk(track).size();
        count += std::min(files, 2 * atStart * files / std::max<std::size_t>(track.source.clips.size(), 1));
    }
    return count;
}

std::size_t countFilesNotIn(const std::set<Container>& containers, std::span<const Track> tracks) {
    std::size_t count = 0;
    for (const auto& [file, uses] : usesOfFiles(tracks))
        if (!containers.contains(containerAt(file))) count += uses;
    return count;
}

void reserveOpenFiles(std::span<const Track> tracks, std::size_t count, const JobContext& job) {
    for (const auto& [file, uses] : usesOfFiles(tracks))
        if (containerAt(file) == Container::zip) count += job.caches.archiveAt(file).openFilesToUnpack(uses);
    reserveOpenFiles(count, job, mostOpenFilesPerInput * openFilesToPlay(tracks));
}

} // namespace poise
