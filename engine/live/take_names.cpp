#include "engine/live/take_names.h"

#include "engine/io/file.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <charconv>
#include <set>

namespace poise {
namespace {

constexpr std::string_view takePrefix = "take-";

/// Also of "take-007 sermon" and "Take-007.zip". Zero for what is no take.
std::uint64_t takeNumberOf(const std::filesystem::path& path) {
    const std::string name = asciiLower(path.filename().string());
    std::uint32_t number = 0;
    if (name.starts_with(takePrefix))
        std::from_chars(name.data() + takePrefix.size(), name.data() + name.size(), number);
    return number;
}

/// Windows takes these for devices, whatever their extension.
bool isDosDeviceName(const std::string& stem) {
    const std::string name = asciiLower(trimmed(stem.substr(0, stem.find('.'))));
    const bool isPort = name.size() == 4 && (name.starts_with("com") || name.starts_with("lpt")) &&
                        name.back() >= '0' && name.back() <= '9';
    return isPort || name == "con" || name == "prn" || name == "aux" || name == "nul";
}

/// FAT, exFAT and NTFS forbid the most. A dot at the start would hide the file.
std::string portableStem(const std::string& name) {
    constexpr std::size_t mostBytes = 120;
    constexpr std::string_view forbidden = R"(<>:"/\|?*)";
    std::string stem = trimmed(cutToBytes(plainText(name), mostBytes));
    std::ranges::replace_if(
        stem, [forbidden](char c) { return forbidden.find(c) != std::string_view::npos; }, '_');
    if (stem.empty() || stem.starts_with('.') || isDosDeviceName(stem)) stem.insert(0, 1, '_');
    return stem;
}

} // namespace

void requireTakesFolder(const std::filesystem::path& folder) {
    std::error_code ignored;
    std::filesystem::path nearest = std::filesystem::absolute(folder);
    while (!std::filesystem::exists(std::filesystem::symlink_status(nearest, ignored)) && nearest.has_relative_path())
        nearest = nearest.parent_path();
    if (const int code = errorOfCreatingIn(nearest); code != 0)
        throw InputError(folder, systemCause("cannot record takes in it", code));
}

std::filesystem::path createTakeFolder(const std::filesystem::path& takesFolder) {
    std::error_code error;
    std::filesystem::create_directories(takesFolder, error);
    std::uint64_t number = 0;
    if (!error) {
        for (std::filesystem::directory_iterator entry(takesFolder, error), end; !error && entry != end;
             entry.increment(error))
            number = std::max(number, takeNumberOf(entry->path()));
    }
    // Only one of those who make a folder at the same moment is told that it is new.
    while (!error || error == std::errc::file_exists) {
        std::filesystem::path folder = takesFolder / fmt::format("{}{:03}", takePrefix, ++number);
        if (std::filesystem::create_directory(folder, error)) return folder;
    }
    throw InputError(takesFolder, systemCause("cannot record takes in it", error.value()));
}

TakeList takeListOf(const Session& show) {
    TakeList list{.mixes = {"main-mix.wav", "stream-mix.wav"}};
    std::set<std::string> taken(list.mixes.begin(), list.mixes.end());
    if (show.streamMix.outputs.empty()) list.mixes.pop_back();
    for (const Track& track : show.tracks) {
        const std::string stem = portableStem(track.name);
        std::string file = stem + ".wav";
        for (int number = 2; !taken.insert(foldedText(file)).second; ++number)
            file = fmt::format("{} ({}).wav", stem, number);
        list.channels.push_back({track.name, track.role, track.channel.inputs, file});
    }
    return list;
}

} // namespace poise
