#include "engine/io/find_audio.h"

#include "engine/io/archive.h"
#include "engine/io/container.h"
#include "engine/io/file_kinds.h"
#include "engine/io/open_files.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace poise {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> filesInFolder(const fs::path& top) {
    std::vector<fs::path> files;
    std::vector folders{top};
    std::set<fs::path> visited; // Links may lead in a circle.
    for (std::size_t next = 0; next < folders.size(); ++next) {
        const fs::path folder = folders[next];
        std::error_code error;
        if (!visited.insert(fs::canonical(folder, error)).second) continue;
        std::set<fs::path> entries;
        for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error))
            entries.insert(entry->path());
        if (error && folder.filename() != "lost+found")
            throw InputError(folder, systemCause("cannot list it", error.value()));
        for (const fs::path& entry : entries) {
            if (!fs::is_directory(entry, error))
                files.push_back(entry);
            else if (!isHiddenName(entry.filename()))
                folders.push_back(entry);
        }
    }
    return files;
}

void prepareArchive(const fs::path& zip, std::size_t members, JobContext& job) {
    const Archive& archive = job.caches.archiveAt(zip);
    if (const std::string doubt = archive.doubtAboutNames(); !doubt.empty())
        job.warnings.emplace_back(fmt::format("{}: {}", zip.string(), doubt));
    reserveOpenFiles(archive.openFilesToUnpack(members) + openFilesPerWorker, job, mostOpenFilesPerInput * members);
}

/// `paths` are all the files in the input.
void pointOutProjects(const fs::path& input, std::span<const fs::path> paths, bool hasAudio, Warnings& warnings) {
    if (std::ranges::count(paths, input / "project.xml") > 0 && std::ranges::count(paths, input / "metadata.xml") > 0)
        warnings.emplace_back(fmt::format(
            "{}: it holds a DAWproject, but only a file whose name ends in .dawproject is heard with its edits",
            input.string()));
    const auto project = std::ranges::find_if(paths, isUsersProject);
    if (project == paths.end()) return;
    if (!hasAudio) throw InputError(input, "there are no audio files in it; name its project, " + project->string());
    warnings.emplace_back(fmt::format("{}: this project is passed over, so the audio files are heard without its edits",
                                      project->string()),
                          "to hear them, name the project as the input");
}

/// `named` are the files that the user has named beside this input.
std::vector<FoundFile> audioIn(const fs::path& input, const std::set<fs::path>& named, JobContext& job) {
    if (job.caches.inMemory(input) != nullptr) return {{input}};
    std::error_code ignored;
    const bool folder = fs::is_directory(input, ignored);
    if (!folder && containerOf(openInput(input, job.caches)) != Container::zip) return {{input}};

    std::vector<SortedFile> files;
    const std::vector<fs::path> paths = folder ? filesInFolder(input) : filesInZip(input, job.caches);
    for (const fs::path& path : paths)
        if (SortedFile file = sortFile(path, input, job.caches); file.kind != FileKind::noAudio)
            files.push_back(std::move(file));
    pointOutProjects(input, paths, !files.empty(), job.warnings);
    if (files.empty()) throw InputError(input, "there are no audio files in it");
    const SortedFile& best = *std::ranges::min_element(files, {}, &SortedFile::kind);
    if (best.kind == FileKind::unreadable) throw InputError(best.cause);
    if (best.kind > FileKind::inFolderOfCopies)
        throw InputError(input,
                         fmt::format("there are no audio files in it, but for {}{}; {} that",
                                     best.kind == FileKind::archive ? "those in " : "", best.path.filename().string(),
                                     folder || best.kind != FileKind::archive ? "name" : "unpack"));

    std::vector<FoundFile> song;
    for (const SortedFile& file : files) {
        if (file.kind == best.kind) {
            song.push_back({file.path, file.path.lexically_relative(input).has_parent_path()});
        } else if (!named.contains(fs::absolute(file.path).lexically_normal())) {
            if (Warning warning = whyPassedOver(file); std::ranges::count(job.warnings, warning) == 0)
                job.warnings.push_back(std::move(warning));
        }
    }
    if (!folder) prepareArchive(input, song.size(), job);
    return song;
}

} // namespace

std::vector<FoundFile> audioAt(const fs::path& input, JobContext& job) {
    return audioIn(input, {}, job);
}

std::vector<FoundFile> findAudio(std::span<const fs::path> inputs, std::size_t mostTracks, JobContext& job) {
    std::vector<FoundFile> all;
    std::set<fs::path> named;
    for (const fs::path& input : inputs) named.insert(fs::absolute(input).lexically_normal());
    std::set<fs::path> seen;
    for (const fs::path& input : inputs) {
        const auto found = audioIn(input, named, job);
        if (found.size() > mostTracks)
            throw InputError(input, fmt::format("it holds {} audio files, and Poise mixes up to {} tracks; name the "
                                                "folder of one song, or use poise batch",
                                                found.size(), mostTracks));
        for (const FoundFile& file : found)
            if (seen.insert(fs::absolute(file.path).lexically_normal()).second) all.push_back(file);
    }
    return all;
}

} // namespace poise
