#include "engine/io/file_kinds.h"

#include "engine/io/archive.h"
#include "engine/io/audio_reader.h"
#include "engine/io/project_stamp.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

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

bool hasTextAtStart(const File& file) {
    return file.textAt(0, 1024).find('\0') == std::string::npos;
}

/// Of a file that is in none of the usual containers.
bool hasMarkOfRarerMedia(const File& file) {
    constexpr std::array marks{"NIST_1A", ".snd", "Creative Voice", "MAC ",   "TTA1",
                               "#!AMR",   "DSD ", "FLV\1",          "0&\xB2u"};
    const std::string head = file.textAt(0, 16);
    return std::ranges::any_of(marks, [&](std::string_view mark) {
        return head.starts_with(mark) && (mark.size() > 4 || !hasTextAtStart(file));
    });
}

/// A ".ts" file may be a broadcast, or a program's text.
bool mayBeRarerMedia(const File& file) {
    return hasMarkOfRarerMedia(file) || (hasOtherMediaExtension(file.path()) && !hasTextAtStart(file));
}

/// Whether the name or the first bytes of a file that cannot be read say that it may hold audio.
bool isMeantAsMedia(const fs::path& path, Caches& caches) {
    if (hasOtherMediaExtension(path) || isNamedZip(path)) return true;
    try {
        const File file = openInput(path, caches);
        constexpr std::array media{Container::mp4, Container::matroska, Container::vorbis};
        return std::ranges::count(media, containerOf(file)) > 0 || hasMarkOfRarerMedia(file);
    } catch (const InputError&) {
        return false;
    }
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
    case Container::unknown: return mayBeRarerMedia(file) ? byOpening() : FileKind::noAudio;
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

} // namespace

SortedFile sortFile(const fs::path& path, const fs::path& top, Caches& caches) {
    const fs::path within = path.lexically_relative(top);
    SortedFile file{path, FileKind::noAudio};
    const std::string name = path.filename().string();
    if (std::ranges::any_of(within.parent_path(), isHiddenName) || name.starts_with("._") ||
        name.starts_with(".poise-"))
        return file;
    try {
        file.kind = hasAudioExtension(path) && !isLeftover(path) ? FileKind::track : contentKindOf(path, caches);
    } catch (const NoAudio&) {
        return file;
    } catch (const TooManyOpenFiles&) {
        throw;
    } catch (const InputError& error) {
        if (isMeantAsMedia(path, caches)) file = {path, FileKind::unreadable, error.what()};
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
    const fs::path& path = file.path;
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

std::optional<Origin> originOfFile(const fs::path& path) {
    try {
        return openAudio(File(path))->info().origin;
    } catch (const TooManyOpenFiles&) {
        throw;
    } catch (const InputError&) {
        return std::nullopt;
    }
}

std::optional<ProjectFormat> projectFormatOf(const fs::path& path) {
    const std::string extension = asciiLower(path.extension().string());
    if (extension == ".rpp" || extension == ".rpp-bak") return ProjectFormat::reaper;
    if (extension == ".dawproject") return ProjectFormat::dawProject;
    if (extension == ".ardour") return ProjectFormat::ardour;
    return std::nullopt;
}

bool isUsersProject(const fs::path& path) {
    if (!projectFormatOf(path) || !isProjectName(path) || isHiddenName(path.filename()) ||
        holdsCopies(path.parent_path().filename()))
        return false;
    try {
        return fileOnDisk(path) != path || projectStateOf(File(path)) == ProjectState::edited;
    } catch (const TooManyOpenFiles&) {
        throw;
    } catch (const InputError&) {
        return true; // Opening it will tell what is wrong.
    }
}

bool isDawFolderName(const fs::path& name) {
    constexpr std::array names{"analysis",    "audio", "audio files", "dead",    "export", "externals",
                               "interchange", "media", "peaks",       "plugins", "samples"};
    return holdsCopies(name) || std::ranges::count(names, asciiLower(name.string())) > 0;
}

void requireReadableProject(const fs::path& path) {
    constexpr std::array others{".als", ".aup", ".aup3", ".bwproject", ".cpr", ".flp", ".npr", ".ptx", ".song"};
    if (std::error_code ignored;
        std::ranges::count(others, asciiLower(path.extension().string())) > 0 && fs::is_regular_file(path, ignored))
        throw InputError(path,
                         "Poise reads the projects of REAPER and Ardour, and DAWproject files; export this one as a "
                         "DAWproject file or as stems");
}

bool isHiddenName(const fs::path& name) {
    return name.string().starts_with('.') || name == "__MACOSX";
}

} // namespace poise
