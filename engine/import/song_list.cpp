#include "engine/import/song_list.h"

#include "engine/io/container.h"
#include "engine/io/file_kinds.h"
#include "engine/io/text/text_file.h"
#include "engine/project/project_file.h"
#include "engine/session/session_file.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <map>
#include <set>

namespace poise {
namespace {

namespace fs = std::filesystem;

/// Empty for a name that is not that of a song in one file.
std::string_view songEndingOf(const fs::path& path) {
    const std::string name = asciiLower(path.filename().string());
    for (const std::string_view ending :
         {".zip", ".poise", ".stem.mp4", ".stem.m4a", ".rpp", ".rpp-bak", ".dawproject", ".ardour"})
        if (name.ends_with(ending)) return ending;
    return {};
}

constexpr std::string_view mixesMark = ".poise-mixes";

/// Those that are not hidden.
std::vector<fs::path> entriesOf(const fs::path& folder, std::error_code& error) {
    std::vector<fs::path> entries;
    for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error))
        if (const fs::path name = entry->path().filename(); !isHiddenName(name) && name != "lost+found")
            entries.push_back(entry->path());
    return entries;
}

bool isFolderOrSongFile(const fs::path& path) {
    std::error_code ignored;
    return fs::is_directory(path, ignored) ||
           (projectFormatOf(path) ? isUsersProject(path) : !songEndingOf(path).empty());
}

/// It is marked before the songs are listed, so that shards agree on them whichever starts first.
void markIfWithin(const fs::path& folder, const fs::path& outputFolder) {
    const fs::path within = fs::proximate(fs::absolute(outputFolder), folder);
    if (within == "." || *within.begin() == "..") return;
    std::error_code ignored;
    const fs::path mark = outputFolder / mixesMark;
    const auto isOfASong = [](const fs::path& path) { return isFolderOrSongFile(path) || hasAudioExtension(path); };
    if (!fs::exists(mark, ignored) && std::ranges::none_of(entriesOf(outputFolder, ignored), isOfASong))
        textFile(mark, "poise batch does not take this folder for a song.\n").commit();
}

bool holdsOnlyMixes(const fs::path& folder) {
    std::error_code ignored;
    if (fs::exists(folder / mixesMark, ignored)) return true;
    const auto entries = entriesOf(folder, ignored);
    return !entries.empty() && std::ranges::all_of(entries, [&](const fs::path& entry) {
        return fs::is_directory(fs::symlink_status(entry, ignored)) && holdsOnlyMixes(entry);
    });
}

/// A song on its way to a name of its own.
struct Naming {
    ListedSong song;
    fs::path above; ///< The folders that are not yet in its name.
};

Naming startNaming(const fs::path& input, const fs::path& place) {
    std::string name = place.filename().string();
    if (std::error_code ignored; !fs::is_directory(place, ignored)) {
        const std::size_t ending = songEndingOf(place).size();
        name.resize(name.size() - (ending > 0 ? ending : place.extension().string().size()));
    }
    return {{input, name.empty() ? "song" : name}, place.parent_path()};
}

/// "a/stems" and "b/stems" become "a-stems" and "b-stems". Returns whether any name changed.
bool prefixNamesakes(std::span<Naming> songs) {
    std::map<std::string, std::set<fs::path>> placesByName;
    for (const Naming& each : songs) placesByName[foldedText(each.song.name)].insert(each.above);
    bool changed = false;
    for (Naming& each : songs) {
        if (placesByName[foldedText(each.song.name)].size() < 2 || !each.above.has_filename()) continue;
        each.song.name.insert(0, each.above.filename().string() + "-");
        each.above = each.above.parent_path();
        changed = true;
    }
    return changed;
}

} // namespace

std::vector<fs::path> songsInFolder(const fs::path& folder, const fs::path& outputFolder, Warnings& warnings) {
    if (isArdourFolder(folder)) return {folder};
    markIfWithin(folder, outputFolder);
    std::vector<fs::path> songs;
    std::size_t looseFiles = 0;
    std::error_code error;
    const auto entries = entriesOf(folder, error);
    const bool holdsProjects = std::ranges::any_of(entries, isUsersProject);
    for (const fs::path& path : entries) {
        std::error_code ignored;
        if (holdsProjects && (hasAudioExtension(path) || isDawFolderName(path.filename()))) continue;
        if (isFolderOrSongFile(path)) {
            if (!holdsOnlyMixes(path)) songs.push_back(path);
        } else if ((hasAudioExtension(path) || hasOtherMediaExtension(path)) &&
                   !fs::exists(batchRecordOf(path), ignored)) {
            ++looseFiles;
        }
    }
    if (error) throw InputError(folder, systemCause("cannot list it", error.value()));
    if (songs.empty() && looseFiles == 0)
        throw InputError(folder,
                         "there are no songs in it: each is a folder, a ZIP file, a session or a DAW's project");
    if (songs.empty()) return {folder};
    if (looseFiles > 0)
        warnings.emplace_back(fmt::format("{}: audio files that are in no song's folder are passed over ({})",
                                          folder.string(), looseFiles));
    return songs;
}

bool seemsToHoldSongs(const fs::path& folder) {
    std::error_code ignored;
    std::set<fs::path> names;
    bool repeats = false;
    for (const fs::path& entry : entriesOf(folder, ignored)) {
        if (hasAudioExtension(entry)) return false;
        for (const fs::path& file : entriesOf(entry, ignored))
            if (hasAudioExtension(file) && !names.insert(file.filename()).second) repeats = true;
    }
    return repeats;
}

std::vector<fs::path> songsInList(const std::string& text, const fs::path& folder) {
    std::error_code ignored;
    const auto find = [&](const std::string& stated) -> std::optional<fs::path> {
        for (const fs::path& path : {folder / stated, fs::path(stated)})
            if (fs::exists(path, ignored)) return path;
        return std::nullopt;
    };
    std::vector<fs::path> songs;
    for (const std::string& line : splitAt("\r\n", text)) {
        if (line.empty() || line == "#") continue;
        // As a file manager's "Copy as path" or a spreadsheet leaves it.
        const bool quoted =
            line.size() > 2 && line.front() == line.back() && (line.back() == '"' || line.back() == '\'');
        const std::string bare = quoted ? line.substr(1, line.size() - 2) : line;
        if (const auto found = find(line) ? find(line) : find(bare))
            songs.push_back(*found);
        else if (!line.starts_with('#'))
            songs.push_back(folder / bare); // It fails in its turn, like any bad song.
    }
    return songs;
}

bool isSongList(const fs::path& path) {
    if (!songEndingOf(path).empty() || hasAudioExtension(path)) return false;
    if (asciiLower(path.extension().string()) == ".txt") return true; // UTF-16 starts as MPEG audio does.
    const Container container = containerOf(File(path));
    return (container == Container::unknown || container == Container::mp3) && !isSessionFile(path);
}

std::vector<ListedSong> nameSongs(std::span<const fs::path> inputs) {
    std::map<fs::path, fs::path> inputsByPlace;
    for (const fs::path& input : inputs)
        inputsByPlace.try_emplace((fs::absolute(input) / "").lexically_normal().parent_path(), input);
    std::vector<Naming> namings;
    namings.reserve(inputsByPlace.size());
    for (const auto& [place, input] : inputsByPlace) namings.push_back(startNaming(input, place));
    while (prefixNamesakes(namings)) {
    }

    std::vector<ListedSong> songs;
    std::set<std::string> taken;
    std::vector<ListedSong> repeats;
    for (const Naming& each : namings)
        (taken.insert(foldedText(each.song.name)).second ? songs : repeats).push_back(each.song);
    for (const ListedSong& repeat : repeats) {
        ListedSong& song = songs.emplace_back(repeat);
        if (const std::string_view ending = songEndingOf(song.input); !ending.empty())
            song.name += fmt::format("-{}", ending.substr(ending.rfind('.') + 1));
        for (int number = 2; !taken.insert(foldedText(song.name)).second; ++number)
            song.name = fmt::format("{} ({})", repeat.name, number);
    }
    std::ranges::sort(songs, naturalLess, &ListedSong::name);
    return songs;
}

} // namespace poise
