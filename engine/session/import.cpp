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
    std::optional<SideName> side;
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
                sources.push_back(
                    {path, path.stem().string(), readSide(path.stem().string()), openAudio(path)->info()});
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
        if (source.side) originals.insert(source.side->pairName);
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

/// Takes out of `sources` each left and right whose names agree in `key`, and returns them as tracks.
std::vector<Track> takePairs(std::vector<Source>& sources, std::string SideName::*key,
                             std::vector<std::string>& warnings) {
    std::map<std::pair<fs::path, std::string>, std::vector<Source*>> candidates;
    for (Source& source : sources) {
        if (!source.side || source.info.channels() != 1) continue;
        const fs::path folder = fs::absolute(source.path).lexically_normal().parent_path();
        candidates[{folder, (*source.side).*key}].push_back(&source);
    }

    std::vector<Track> pairs;
    std::set<fs::path> joined;
    for (const auto& entry : candidates) {
        Source* left = entry.second.front();
        Source* right = entry.second.back();
        if (entry.second.size() != 2 || left->side->side == right->side->side) continue;
        if (left->side->side == Side::right) std::swap(left, right);

        if (left->info.sampleRateHz == right->info.sampleRateHz && exactFrames(*left) == exactFrames(*right)) {
            pairs.push_back({.name = left->side->pairName, .files = {left->path, right->path}});
            joined.insert({left->path, right->path});
        } else {
            warnings.push_back(
                fmt::format(R"("{}" and "{}" differ in rate or length, so they are not joined as a pair)", left->name,
                            right->name));
            left->side = right->side = std::nullopt;
        }
    }
    std::erase_if(sources, [&joined](const Source& source) { return joined.contains(source.path); });
    return pairs;
}

std::vector<Track> makeTracks(std::vector<Source> sources, std::vector<std::string>& warnings) {
    // Halves with the same track number first, or "01_Gtr.L" could not choose between "01_Gtr.R" and "02_Gtr.R".
    std::vector<Track> tracks = takePairs(sources, &SideName::pairName, warnings);
    std::ranges::move(takePairs(sources, &SideName::pairKey, warnings), std::back_inserter(tracks));
    for (const Source& source : sources) tracks.push_back({.name = source.name, .files = {source.path}});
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
    session.tracks = makeTracks(std::move(sources), warnings);
    const auto readings = readNamesOf(session.tracks);
    for (std::size_t i = 0; i < readings.size(); ++i) session.tracks[i].role = readings[i].role;
    numberRepeatedNames(session.tracks);
    session.arrange();
    return session;
}

} // namespace poise
