#include "engine/io/find_audio.h"

#include "engine/io/archive.h"
#include "engine/io/container.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

namespace poise {
namespace {

namespace fs = std::filesystem;

/// Where a DAW keeps other copies of what is in the song.
bool holdsCopies(const fs::path& name) {
    constexpr std::array names{"backup", "backups",      "session file backups", "bounces",        "bounced files",
                               "freeze", "freeze files", "freeze files.nosync",  "rendered files", "fade files",
                               "trash",  "renders"};
    return std::ranges::count(names, asciiLower(name.string())) > 0;
}

bool isAudio(const fs::path& path, Caches& caches) {
    if (hasAudioExtension(path)) return true;
    constexpr std::array copies{".bak", ".old", ".orig", ".tmp", ".part", ".partial", ".crdownload", ".download"};
    const std::string extension = asciiLower(path.extension().string());
    if (std::ranges::count(copies, extension) > 0 || extension.ends_with('~')) return false;
    try {
        const File file = openInput(path, caches);
        switch (containerOf(file)) {
        case Container::unknown:
        case Container::zip: return false;
        case Container::mp4: // Most are films or pictures.
            return file.textAt(8, 4) == "M4A " || asciiLower(path.stem().string()).ends_with(".stem");
        case Container::mp3:
        case Container::aac: return extension.empty() || file.textAt(0, 3) == "ID3"; // Their 11 bits prove little.
        case Container::vorbis: return extension != ".ogv";
        default: return true;
        }
    } catch (const InputError&) {
        return false; // Nothing says that it was meant as audio.
    }
}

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
            if (!isHiddenName(entry->path().filename())) entries.insert(entry->path());
        if (error && folder.filename() != "lost+found")
            throw InputError(folder, systemCause("cannot list it", error.value()));
        for (const fs::path& entry : entries) (fs::is_directory(entry, error) ? folders : files).push_back(entry);
    }
    return files;
}

std::vector<FoundFile> audioAmong(std::span<const fs::path> files, const fs::path& top, JobContext& job) {
    std::vector<FoundFile> song;
    std::vector<FoundFile> copies;
    std::set<fs::path> foldersOfCopies;
    for (const fs::path& file : files) {
        const fs::path within = file.lexically_relative(top);
        if (std::ranges::any_of(within, isHiddenName) || !isAudio(file, job.caches)) continue;
        const bool copy = std::ranges::any_of(within, holdsCopies);
        (copy ? copies : song).push_back({file, within.has_parent_path()});
        if (copy) foldersOfCopies.insert(file.parent_path());
    }
    if (song.empty()) return copies;
    for (const fs::path& folder : foldersOfCopies)
        job.warnings.emplace_back(
            fmt::format("{}: passed over, as such a folder holds copies of the song's tracks", folder.string()));
    return song;
}

} // namespace

bool isHiddenName(const fs::path& name) {
    return name.string().starts_with('.') || name == "__MACOSX";
}

std::vector<FoundFile> audioAt(const fs::path& input, JobContext& job) {
    std::error_code ignored;
    const bool folder = fs::is_directory(input, ignored);
    const auto isNamedZip = [](const fs::path& path) { return asciiLower(path.extension().string()) == ".zip"; };
    if (!folder && containerOf(openInput(input, job.caches)) != Container::zip) return {{input}};

    const auto files = folder ? filesInFolder(input) : filesInZip(input, job.caches);
    auto found = audioAmong(files, input, job);
    if (!found.empty()) return found;
    const auto zip = std::ranges::find_if(files, isNamedZip);
    if (zip == files.end()) throw InputError(input, "there are no audio files in it");
    throw InputError(input, fmt::format("there are no audio files in it, but for those in {}; {} that",
                                        zip->filename().string(), folder ? "name" : "unpack"));
}

std::vector<FoundFile> findAudio(std::span<const fs::path> inputs, std::size_t mostTracks, JobContext& job) {
    std::vector<FoundFile> all;
    std::set<fs::path> seen;
    for (const fs::path& input : inputs) {

        const auto found = audioAt(input, job);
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
