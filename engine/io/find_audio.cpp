#include "engine/io/find_audio.h"

#include "engine/io/archive.h"
#include "engine/io/audio_reader.h"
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

bool isNamedZip(const fs::path& path) {
    return asciiLower(path.extension().string()) == ".zip";
}

/// What a file in a song's folder is to the song. A song is made of its files of the first kind that it has.
enum class FileKind { track, film, inFolderOfCopies, leftover, archive, unreadable, noAudio };

struct SortedFile {
    FoundFile found;
    FileKind kind;
    std::string cause{}; ///< Why it cannot be read.
};

/// A ".ts" file may be a broadcast, or a program.
bool isText(const File& file) {
    return file.textAt(0, 1024).find('\0') == std::string::npos && file.textAt(0, 5) != "#!AMR";
}

/// By its content, as far as that can be told.
FileKind contentKindOf(const fs::path& path, Caches& caches) {
    const File file = openInput(path, caches);
    const auto byOpening = [&file] {
        return openAudio(file)->info().stream.hasPicture ? FileKind::film : FileKind::track;
    };
    constexpr std::array pictureBrands{"heic", "heix", "mif1", "avif", "crx "};
    switch (containerOf(file)) {
    case Container::zip:
        return isNamedZip(path) &&
                       (fileOnDisk(path) != path || std::ranges::any_of(filesInZip(path, caches), hasAudioExtension))
                   ? FileKind::archive
                   : FileKind::noAudio;
    case Container::mp4:
        return std::ranges::count(pictureBrands, file.textAt(8, 4)) > 0 ? FileKind::noAudio : byOpening();
    case Container::matroska:
    case Container::vorbis: return byOpening();
    case Container::unknown: return hasOtherMediaExtension(path) && !isText(file) ? byOpening() : FileKind::noAudio;
    case Container::mp3:
    case Container::aac: // Their 11 bits prove little.
        return !path.has_extension() || file.textAt(0, 3) == "ID3" ? FileKind::track : byOpening();
    default: return FileKind::track;
    }
}

/// A hidden file, a backup, or a download that is not finished.
bool isLeftover(const fs::path& path) {
    constexpr std::array copies{".bak", ".old", ".orig", ".tmp", ".part", ".partial", ".crdownload", ".download"};
    const std::string extension = asciiLower(path.extension().string());
    return isHiddenName(path.filename()) || std::ranges::count(copies, extension) > 0 || extension.ends_with('~');
}

SortedFile sorted(const fs::path& path, const fs::path& top, Caches& caches) {
    const fs::path within = path.lexically_relative(top);
    SortedFile file{{path, within.has_parent_path()}, FileKind::noAudio};
    if (std::ranges::any_of(within.parent_path(), isHiddenName) || path.filename().string().starts_with(".poise-"))
        return file;
    try {
        file.kind = hasAudioExtension(path) && !isLeftover(path) ? FileKind::track : contentKindOf(path, caches);
    } catch (const NoAudio&) {
        return file;
    } catch (const InputError& error) {
        // Otherwise nothing says that it was meant as audio.
        if (hasOtherMediaExtension(path) || isNamedZip(path)) file = {file.found, FileKind::unreadable, error.what()};
    }
    if (file.kind > FileKind::film) return file;
    if (isLeftover(path)) file.kind = FileKind::leftover;
    if (std::ranges::any_of(within, holdsCopies)) file.kind = FileKind::inFolderOfCopies;
    return file;
}

Warning whyPassedOver(const SortedFile& file) {
    const auto because = [](const fs::path& path, std::string_view reason) {
        return fmt::format("{}: passed over, as {}", path.string(), reason);
    };
    const fs::path& path = file.found.path;
    constexpr const char* advice = "name it as an input to take it in";
    switch (file.kind) {
    case FileKind::film: return {because(path, "it is a film, though it has sound"), advice};
    case FileKind::inFolderOfCopies:
        return because(path.parent_path(), "such a folder holds copies of the song's tracks");
    case FileKind::leftover: return {because(path, "it is named as a hidden, spare or unfinished file"), advice};
    case FileKind::archive: return {because(path, "it is a ZIP file"), "unpack it to take its audio in"};
    default: return file.cause + "; so it is passed over";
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

/// `named` are the files that the user has named beside this input.
std::vector<FoundFile> audioIn(const fs::path& input, const std::set<fs::path>& named, JobContext& job) {
    std::error_code ignored;
    const bool folder = fs::is_directory(input, ignored);
    if (!folder && containerOf(openInput(input, job.caches)) != Container::zip) return {{input}};

    std::vector<SortedFile> files;
    for (const fs::path& path : folder ? filesInFolder(input) : filesInZip(input, job.caches))
        if (SortedFile file = sorted(path, input, job.caches); file.kind != FileKind::noAudio)
            files.push_back(std::move(file));
    if (files.empty()) throw InputError(input, "there are no audio files in it");
    const SortedFile& best = *std::ranges::min_element(files, {}, &SortedFile::kind);
    if (best.kind == FileKind::unreadable) throw InputError(best.cause);
    if (best.kind > FileKind::inFolderOfCopies)
        throw InputError(input, fmt::format("there are no audio files in it, but for {}{}; {} that",
                                            best.kind == FileKind::archive ? "those in " : "",
                                            best.found.path.filename().string(),
                                            folder || best.kind != FileKind::archive ? "name" : "unpack"));

    std::vector<FoundFile> song;
    for (const SortedFile& file : files) {
        if (file.kind == best.kind) {
            song.push_back(file.found);
        } else if (!named.contains(fs::absolute(file.found.path).lexically_normal())) {
            if (Warning warning = whyPassedOver(file); std::ranges::count(job.warnings, warning) == 0)
                job.warnings.push_back(std::move(warning));
        }
    }
    return song;
}

} // namespace

bool isHiddenName(const fs::path& name) {
    return name.string().starts_with('.') || name == "__MACOSX";
}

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
