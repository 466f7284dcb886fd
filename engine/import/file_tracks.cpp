#include "engine/import/candidate.h"
#include "engine/import/numbered_files.h"
#include "engine/io/find_sounds.h"
#include "engine/io/speaker_names.h"
#include "engine/roles/name_words.h"
#include "engine/roles/side_names.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise {
namespace {

/// What a recorder calls a channel that nobody has named, such as "Track 3".
bool isBlankName(const std::string& name) {
    constexpr std::array blanks{"", "tr", "trk", "track", "ch", "channel", "in", "input", "audio", "mono"};
    return std::ranges::count(blanks, trimmed(asciiLower(name.substr(0, name.find_last_not_of("0123456789_-") + 1)))) >
           0;
}

/// Two channels with the same name but for a side or a number, as "Mix L" and "Mix R", or "Track 1" and "Track 2".
bool areNamedAlike(const std::string& first, const std::string& second) {
    const auto left = readSide(first);
    const auto right = readSide(second);
    if (left && right) return left->pairKey == right->pairKey;
    return first == second || (isBlankName(first) && isBlankName(second));
}

/// Whether its channels are separate tracks, and not one sound in stereo or surround.
bool holdsTracks(const AudioInfo& info, const std::filesystem::path& path) {
    if (info.isAmbisonic()) return false;
    if (const auto& names = info.notes.channelNames; !names.empty())
        return !layoutNamed(names) && (names.size() != 2 || !areNamedAlike(names[0], names[1]));
    if (std::ranges::all_of(info.layout, [](Speaker speaker) { return speaker == Speaker::other; })) return true;
    // Six channels are 5.1 far more often than not.
    return !info.statesLayout && info.channels() > 2 && (info.channels() != 6 || isDeskCount(path.stem().string()));
}

/// A recorder names a file by its scene, take and track, as "A101_1_2". A name that a person gave says more.
bool isNamedByRecorder(const std::filesystem::path& path, const RecorderNotes& notes) {
    const std::string stem = path.stem().string();
    const auto words = splitWords(stem);
    const auto hasNumber = [&words](std::size_t digits) {
        return std::ranges::any_of(
            words, [digits](const NameWord& word) { return isNumber(word.text) && word.text.size() >= digits; });
    };
    return foldedText(notes.fileName) == foldedText(path.filename().string()) || hasNumber(3) ||
           (hasNumber(1) && !readTrackNames({&stem, 1}).front().recognised);
}

/// For a file that is one track: the name of its one channel or of its two sides, if that says more than its own.
std::string nameOfWholeFile(const std::filesystem::path& path, const AudioInfo& info) {
    const auto& names = info.notes.channelNames;
    std::string name = names.size() == 1 ? names.front() : "";
    if (const auto side = names.size() == 2 ? readSide(names.front()) : std::nullopt;
        side && !speakerNamed(names.front()) && areNamedAlike(names[0], names[1]))
        name = side->pairName;
    const auto speaker = speakerNamed(name);
    const bool saysLittle = isBlankName(name) || (speaker && !isAmbisonic(*speaker));
    const std::string stem = path.stem().string();
    const bool saysMore = !saysLittle && foldedText(stem).find(foldedText(name)) == std::string::npos;
    return saysMore && isNamedByRecorder(path, info.notes) ? asTrackName(name) : stem;
}

/// The sound itself, or each of its channels.
void addChannelsOf(const Candidate& whole, const std::string& plainName, Multichannel multichannel,
                   std::vector<Candidate>& candidates) {
    const std::size_t channels = whole.info.channels();
    const bool split = multichannel != Multichannel::fold && channels > 1 &&
                       (holdsTracks(whole.info, whole.track.source.firstFile()) ||
                        (multichannel == Multichannel::split && channels > 2));
    if (!split) return candidates.push_back(whole);
    const auto& names = whole.info.notes.channelNames;
    for (std::size_t number = 1; number <= channels; ++number) {
        Candidate& channel = candidates.emplace_back(whole);
        const bool named = !names.empty() && !names[number - 1].empty();
        channel.track.name = named ? asTrackName(names[number - 1]) : fmt::format("{} {}", plainName, number);
        channel.track.source.clips.front().part.channels = {number};
        channel.info = whole.info.withLayout(defaultLayout(1));
    }
}

} // namespace

std::vector<Candidate> candidatesIn(const FoundFile& found, Multichannel multichannel, JobContext& job) {
    std::vector<Candidate> candidates;
    const auto sounds = soundsIn(found.path, StemFile::asStems, job);
    for (const FoundSound& sound : sounds) {
        Candidate whole{{}, sound.info, found.inSubFolder};
        whole.track.name = sound.stream == 0 ? nameOfWholeFile(found.path, sound.info) : sound.name;
        whole.isNamedByNotes = whole.track.name != sound.name;
        whole.track.source = TrackSource::ofFile(found.path, {.stream = sound.stream});
        addChannelsOf(whole, sound.name, multichannel, candidates);
    }
    return candidates;
}

} // namespace poise
