#include "engine/import/candidate.h"
#include "engine/io/archive.h"
#include "engine/io/recorder_notes.h"
#include "engine/io/stem_file.h"
#include "engine/roles/side_names.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise {
namespace {

bool isSpeakerName(const std::string& name) {
    constexpr std::array speakers{"l",
                                  "r",
                                  "c",
                                  "lfe",
                                  "ls",
                                  "rs",
                                  "lss",
                                  "rss",
                                  "lrs",
                                  "rrs",
                                  "lsr",
                                  "rsr",
                                  "lc",
                                  "rc",
                                  "fl",
                                  "fr",
                                  "fc",
                                  "bl",
                                  "br",
                                  "sl",
                                  "sr",
                                  "left",
                                  "right",
                                  "center",
                                  "centre",
                                  "left surround",
                                  "right surround"};
    return std::ranges::count(speakers, asciiLower(name)) > 0;
}

/// Two channels with the same name but for a side or a number, as "Mix L" and "Mix R", or "Track 1" and "Track 2".
bool areNamedAlike(const std::string& first, const std::string& second) {
    const auto left = readSide(first);
    const auto right = readSide(second);
    if (left && right) return left->pairKey == right->pairKey;
    const auto word = [](const std::string& name) {
        return trimmed(asciiLower(name.substr(0, name.find_last_not_of("0123456789") + 1)));
    };
    constexpr std::array blanks{"", "tr", "trk", "track", "ch", "channel"};
    return first == second || (word(first) == word(second) && std::ranges::count(blanks, word(first)) > 0);
}

/// Whether its channels are separate tracks, and not one sound in stereo or surround.
bool holdsTracks(const AudioInfo& info, const RecorderNotes& notes) {
    const auto& names = notes.channelNames;
    if (std::ranges::any_of(names, [](const std::string& name) { return !name.empty(); }))
        return !std::ranges::all_of(names, isSpeakerName) && (names.size() != 2 || !areNamedAlike(names[0], names[1]));
    if (info.channels() > 8) return !notes.statesSpeakers;
    // Other formats define a layout for each count. Six channels of WAV are 5.1 far more often than not.
    return info.container == Container::wav && !notes.statesSpeakers && info.channels() > 2 && info.channels() != 6;
}

/// A track's name must do for a file's.
std::string asTrackName(std::string_view label) {
    constexpr std::size_t mostBytes = 200;
    std::string name = plainText(label.substr(0, mostBytes));
    std::ranges::replace(name, '/', '-');
    return name;
}

} // namespace

std::vector<Candidate> candidatesIn(const FoundFile& found, Multichannel multichannel, Caches& caches) {
    const File file = openInput(found.path, caches);
    const RecorderNotes notes = readRecorderNotes(file);
    const auto candidate = [&](std::string name, const FilePart& part) {
        // First, as GCC 12 destroys a nested aggregate twice if a later initialiser throws.
        const AudioInfo info = openAudio(file, part)->info();
        return Candidate{{.name = std::move(name), .source = {.files = {found.path}, .part = part}},
                         info,
                         found.inSubFolder,
                         notes.stampSeconds};
    };

    std::vector<Candidate> parts;
    for (const std::string& name : stemNamesIn(file))
        parts.push_back(candidate(asTrackName(name), {.stream = parts.size() + 2}));
    if (!parts.empty()) return parts;

    const Candidate whole = candidate(found.path.stem().string(), {});
    const std::size_t channels = whole.info.channels();
    const bool split = multichannel != Multichannel::fold && channels > 1 &&
                       (holdsTracks(whole.info, notes) || (multichannel == Multichannel::split && channels > 2));
    if (!split) return {whole};
    for (std::size_t number = 1; number <= channels; ++number) {
        const bool named = number <= notes.channelNames.size() && !notes.channelNames[number - 1].empty();
        parts.push_back(candidate(named ? asTrackName(notes.channelNames[number - 1])
                                        : fmt::format("{} {}", whole.track.name, number),
                                  {.channels = {number}}));
    }
    return parts;
}

} // namespace poise
