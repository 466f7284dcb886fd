#include "engine/import/relink_folder.h"

#include "engine/io/archive.h"
#include "engine/io/find_audio.h"

#include <set>

namespace poise {
namespace {

/// How many parts of two paths are alike, from their ends.
std::size_t sharedEnding(std::filesystem::path a, std::filesystem::path b) {
    std::size_t parts = 0;
    for (; a.has_filename() && foldedText(a.filename()) == foldedText(b.filename()); ++parts) {
        a = a.parent_path();
        b = b.parent_path();
    }
    return parts;
}

} // namespace

std::optional<std::filesystem::path> bestMatchFor(const std::filesystem::path& lost,
                                                  std::span<const std::filesystem::path> found) {
    std::optional<std::filesystem::path> best;
    std::size_t most = 0;
    for (const std::filesystem::path& file : found) {
        const std::size_t parts = sharedEnding(lost, file);
        if (parts >= most) best = parts > most ? std::optional(file) : std::nullopt;
        most = std::max(most, parts);
    }
    return best;
}

std::vector<std::filesystem::path> missingFilesOf(const Session& session, Caches& caches) {
    std::vector<std::filesystem::path> missing;
    for (const Track& track : session.tracks)
        for (const auto& file : track.source.files())
            if (!inputExists(file, caches) && std::ranges::count(missing, file) == 0) missing.push_back(file);
    return missing;
}

std::vector<std::filesystem::path> foundFilesOf(const Session& session, Caches& caches) {
    std::set<std::filesystem::path> found;
    for (const auto* list : {&session.tracks, &session.leftOut})
        for (const Track& track : *list)
            for (const auto& file : track.source.files())
                if (inputExists(file, caches)) found.insert(file);
    return {found.begin(), found.end()};
}

void relinkFrom(const std::filesystem::path& folder, Session& session, JobContext& job) {
    JobContext aboutCopies = job.withOwnWarnings();
    std::vector<std::filesystem::path> found;
    for (const FoundFile& file : audioAt(folder, aboutCopies)) found.push_back(file.path);
    for (auto* list : {&session.tracks, &session.leftOut})
        for (Track& track : *list)
            for (Clip& clip : track.source.clips)
                for (std::filesystem::path& file : clip.files)
                    if (!inputExists(file, job.caches)) file = bestMatchFor(file, found).value_or(file);
}

} // namespace poise
