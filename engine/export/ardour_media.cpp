#include "engine/export/ardour_media.h"

#include "engine/export/daw_project.h"
#include "engine/project/ardour/mixer_laws.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise {

/// Ardour decodes lossy files only when it imports them. A session can refer to what libsndfile reads and seeks in.
DawAbilities ardourAbilities() {
    using enum Container;
    return {.mostFaderGain = ardour::mostFaderGain,
            .mostAutomationGain = ardour::mostFaderGain,
            .containers = {wav, w64, aiff, caf, flac},
            .pickableChannels = 1024,
            .splitsPairs = true};
}

namespace {

namespace fs = std::filesystem;

/// Ardour plays every file at the session's rate, and the two files of a region must be equally long.
bool playsInArdour(std::span<const DawClip> clips, int sampleRateHz) {
    return std::ranges::all_of(clips, [&](const DawClip& clip) {
        const bool isSeekable = clip.info.coding != Coding::lossy && clip.info.exactLength;
        return clip.info.sampleRateHz == sampleRateHz &&
               (clip.original.empty() || (isSeekable && clip.info.frames == clips.front().info.frames));
    });
}

/// Replaces the clips of each track that Ardour would not play by one conversion, at the session's rate.
void convertUnplayable(std::span<std::vector<DawClip>> tracks, const MixedSong& song) {
    std::set<std::string> taken;
    for (const auto& clips : tracks)
        for (const DawClip& clip : clips) taken.insert(foldedText(clip.fileName));

    const int sampleRateHz = ardourRateOf(song);
    for (auto& clips : tracks) {
        if (playsInArdour(clips, sampleRateHz)) continue;
        const bool isStereo = clips.size() == 2 || (clips[0].channel == 0 && clips[0].info.channels() == 2);
        clips.resize(1);
        DawClip& clip = clips.front();
        clip.info = clip.info.withLayout(defaultLayout(isStereo ? 2 : 1));
        clip.info.sampleRateHz = sampleRateHz;
        clip.channel = 0;
        if (std::exchange(clip.original, {}).empty()) continue;
        const std::string stem = fs::path(clip.fileName).stem().string();
        for (int number = 1; !taken.insert(foldedText(clip.fileName)).second; ++number)
            clip.fileName = fmt::format("{} (converted {}).wav", stem, number);
    }
}

fs::path fullPathOf(const fs::path& file) {
    return folderHolding(file) / file.filename();
}

bool canBeArdourPath(const fs::path& path) {
    return plainText(path.string()) == path.string();
}

/// Tells where Ardour is to find a clip, and puts it there if need be.
fs::path ardourPathOf(const DawClip& clip, const fs::path& session, LinkedMedia& media) {
    if (LinkedMedia::isPlainFile(clip) && canBeArdourPath(fullPathOf(clip.original))) return fullPathOf(clip.original);

    // A REAPER project of the same name has other conversions, under the same names.
    const fs::path target = LinkedMedia::folderFor(session) / "ardour" / clip.fileName;
    if (!canBeArdourPath(fullPathOf(target)))
        throw InputError(target, "an Ardour session cannot hold this path; choose a plainer folder and name");
    media.store(clip, target);
    return fullPathOf(target);
}

} // namespace

int ardourRateOf(const MixedSong& song) {
    constexpr std::array ratesHz{44100, 48000, 88200, 96000, 176400, 192000};
    return *std::lower_bound(ratesHz.begin(), std::prev(ratesHz.end()), song.result.song.sampleRateHz);
}

std::vector<ArdourRegion> ardourRegionsOf(const MixedSong& song, const fs::path& session, LinkedMedia& media) {
    auto tracks = chooseClips(song, ardourAbilities());
    convertUnplayable(tracks, song);

    std::vector<ArdourRegion> regions;
    for (const auto& clips : tracks) {
        ArdourRegion region{.startSeconds = clips.front().startSeconds, .seconds = clips.front().seconds};
        for (const DawClip& clip : clips) {
            const fs::path file = ardourPathOf(clip, session, media);
            region.sources.push_back({file, clip.channel > 0 ? clip.channel - 1 : 0});
            if (clip.channel == 0 && clip.info.channels() == 2) region.sources.push_back({file, 1});
        }
        regions.push_back(std::move(region));
    }
    return regions;
}

} // namespace poise
