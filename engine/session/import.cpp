#include "engine/session/import.h"

#include "engine/io/audio_reader.h"
#include "engine/session/side_names.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"
#include "models/audio_block.h"

#include <fmt/format.h>

#include <set>

namespace poise {
namespace {

namespace fs = std::filesystem;

struct Source {
    fs::path path;
    std::string name;
    AudioInfo info;
};

/// Less hidden files, among them the "._" shadows that macOS leaves beside audio.
std::vector<fs::path> visibleEntries(const fs::path& folder, std::error_code& error) {
    std::vector<fs::path> entries;
    for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error))
        if (!entry->path().filename().string().starts_with('.')) entries.push_back(entry->path());
    std::ranges::sort(entries);
    return entries;
}

std::vector<fs::path> audioIn(const fs::path& folder, std::vector<std::string>& warnings) {
    std::error_code error;
    const auto entries = visibleEntries(folder, error);
    if (error) throw InputError(folder, systemCause("cannot list it", error.value()));

    std::vector<fs::path> files;
    for (const fs::path& entry : entries) {
        if (!fs::is_directory(entry, error)) {
            if (hasAudioExtension(entry)) files.push_back(entry);
        } else if (std::ranges::any_of(visibleEntries(entry, error), hasAudioExtension)) {
            warnings.push_back(fmt::format("{}: a sub-folder is mixed only if you name it too", entry.string()));
        }
    }
    if (files.empty()) throw InputError(folder, "there are no audio files in this folder itself");
    return files;
}

std::vector<Source> findSources(std::span<const fs::path> inputs, std::vector<std::string>& warnings) {
    std::vector<Source> sources;
    std::set<fs::path> seen;
    for (const fs::path& input : inputs) {
        std::error_code ignored;
        for (const fs::path& path : fs::is_directory(input, ignored) ? audioIn(input, warnings) : std::vector{input})
            if (seen.insert(fs::absolute(path).lexically_normal()).second)
                sources.push_back({path, path.stem().string(), openAudio(path)->info()});
    }
    std::ranges::sort(sources, {}, [](const Source& source) { return std::tie(source.name, source.path); });
    return sources;
}

/// Poise's stems may be mixed again, but not beside the tracks that they were made from.
void dropOwnOutput(std::vector<Source>& sources, std::vector<std::string>& warnings) {
    std::set<std::string> originals;
    for (const Source& source : sources) {
        if (source.info.origin != Origin::elsewhere) continue;
        originals.insert(source.name);
        if (const auto side = readSide(source.name)) originals.insert(side->pairName);
    }
    std::erase_if(sources, [&](const Source& source) {
        const Origin origin = source.info.origin;
        const bool own = origin == Origin::poiseMix || (origin == Origin::poiseStem && originals.contains(source.name));
        if (own)
            warnings.push_back(fmt::format("{}: left out, as it is Poise's own earlier output", source.path.string()));
        return own;
    });
}

std::size_t exactFrames(const Source& source) {
    if (source.info.exactLength) return source.info.frames;
    constexpr std::size_t step = 8192;
    AudioBuffer buffer(source.info.channels(), step);
    const auto reader = openAudio(source.path);
    std::size_t frames = 0;
    while (const std::size_t count = reader->read(buffer.channels(), step)) frames += count;
    return frames;
}

std::vector<Track> joinPairs(std::span<const Source> sources, std::vector<std::string>& warnings) {
    std::vector<Track> tracks;
    const auto addAlone = [&tracks](const Source& source) {
        tracks.push_back({.name = source.name, .files = {source.path}});
    };

    std::map<std::pair<fs::path, std::string>, std::vector<const Source*>> candidates;
    for (const Source& source : sources) {
        const auto side = readSide(source.name);
        if (side && source.info.channels() == 1)
            candidates[{fs::absolute(source.path).lexically_normal().parent_path(), side->pairKey}].push_back(&source);
        else
            addAlone(source);
    }
    for (auto& [key, halves] : candidates) {
        const auto sideOf = [](const Source* source) { return readSide(source->name)->side; };
        std::ranges::stable_sort(halves, {}, sideOf);
        const Source& left = *halves.front();
        const Source& right = *halves.back();
        if (halves.size() == 2 && sideOf(&left) != sideOf(&right)) {
            if (left.info.sampleRateHz == right.info.sampleRateHz && exactFrames(left) == exactFrames(right)) {
                const std::string name = readSide(left.name)->pairName;
                tracks.push_back({.name = name.empty() ? left.name : name, .files = {left.path, right.path}});
                continue;
            }
            warnings.push_back(fmt::format(
                R"("{}" and "{}" differ in rate or length, so they are not joined as a pair)", left.name, right.name));
        }
        for (const Source* half : halves) addAlone(*half);
    }
    return tracks;
}

/// The second "Kick" becomes "Kick (2)".
void numberRepeatedNames(std::vector<Track>& tracks) {
    std::set<std::string> taken;
    std::vector<Track*> repeats;
    for (Track& track : tracks)
        if (!taken.insert(track.name).second) repeats.push_back(&track);
    for (Track* track : repeats) {
        const std::string base = track->name;
        for (int number = 2; !taken.insert(track->name).second; ++number)
            track->name = fmt::format("{} ({})", base, number);
    }
}

} // namespace

Session importTracks(std::span<const fs::path> inputs, std::vector<std::string>& warnings) {
    auto sources = findSources(inputs, warnings);
    dropOwnOutput(sources, warnings);
    if (sources.empty()) throw InputError(inputs.front(), "there is nothing to mix but Poise's own earlier output");

    Session session;
    session.tracks = joinPairs(sources, warnings);
    const auto readings = readNamesOf(session.tracks);
    for (std::size_t i = 0; i < readings.size(); ++i) session.tracks[i].role = readings[i].role;
    numberRepeatedNames(session.tracks);
    session.arrange();
    return session;
}

} // namespace poise
