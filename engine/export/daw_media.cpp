#include "engine/export/daw_media.h"

#include "engine/io/audio_writer.h"
#include "engine/io/reader_adapters.h"
#include "engine/support/text.h"
#include "engine/tracks/track_reader.h"

#include <fmt/format.h>

namespace poise {
namespace {

namespace fs = std::filesystem;

/// Gives out names that every system can unpack.
class FileNames {
public:
    /// `source` tells whether two clips play one file.
    std::string nameFor(const std::string& source, std::string_view wanted, Container container) {
        std::string& name = bySource_[source];
        std::string base = plainText(wanted);
        std::ranges::replace_if(
            base, [](char c) { return std::string_view(R"(<>:"/\|?*)").find(c) != std::string_view::npos; }, '_');
        for (int number = 1; name.empty(); ++number) {
            const std::string next =
                fmt::format("{}{}{}", base, number == 1 ? "" : fmt::format(" ({})", number), extensionOf(container));
            if (taken_.insert(foldedText(next)).second) name = next;
        }
        return name;
    }

private:
    std::map<std::string, std::string> bySource_;
    std::set<std::string> taken_;
};

/// Empty if the DAW would not play from them what the mixer heard.
std::vector<DawClip> originalClips(const Track& track, const DawAbilities& daw, Caches& caches) {
    std::vector<DawClip> clips;
    const auto add = [&](const fs::path& file, std::size_t channel) {
        clips.push_back(
            {.original = file, .fileName = {}, .info = openAudio(file, caches)->info(), .channel = channel});
    };
    const Clip& source = track.source.clips.front();
    const auto& picks = source.part.channels;
    if (track.source.clips.size() > 1 || track.source.isEdited() || source.part.stream != 0 ||
        track.processing != Processing{})
        return {};
    if (picks.empty())
        for (const fs::path& file : source.files) add(file, 0);
    for (const std::size_t pick : picks)
        source.files.size() == 2 ? add(source.files[pick - 1], 0) : add(source.files[0], pick);

    if (clips.size() == 1 && clips[0].channel > daw.pickableChannels &&
        isDualMono({.name = {}, .source = TrackSource::ofFile(source.files.front())}, -66.0, caches))
        clips[0].channel = 0;
    const auto plays = [&daw](const DawClip& clip) {
        // A DAW may not heed a late start, or read past the first link of a chain.
        const bool isPlain = !clip.info.isJoined && clip.info.stream.leadingSeconds == 0.0;
        const bool isMono = clip.channel > 0 || clip.info.channels() == 1;
        return (daw.playsMono || !isMono) && daw.containers.contains(clip.info.container) && isPlain &&
               clip.channel <= daw.pickableChannels && (clip.channel > 0 || clip.info.channels() <= 2);
    };
    if (!std::ranges::all_of(clips, plays) || (clips.size() == 2 && !daw.splitsPairs)) clips.clear();
    return clips;
}

DawClip convertedClip(const Track& track, const DawAbilities& daw, Caches& caches) {
    DawClip clip{.original = {}, .fileName = {}, .info = atMostStereo(openTrack(track, caches))->info()};
    if (!daw.playsMono) clip.info = clip.info.withLayout(defaultLayout(2));
    clip.info.container = Container::wav;
    return clip;
}

} // namespace

std::vector<std::vector<DawClip>> chooseClips(const MixedSong& song, const DawAbilities& daw) {
    const SongFeatures& features = song.result.song;
    std::vector<std::vector<DawClip>> all(features.tracks.size());
    song.job.workers.forEach(all.size(), [&](std::size_t i) {
        if (!features.tracks[i].mended) all[i] = originalClips(song.session.tracks[i], daw, song.job.caches);
        if (all[i].empty()) all[i] = {convertedClip(song.session.tracks[i], daw, song.job.caches)};
    });

    FileNames names;
    for (std::size_t i = 0; i < all.size(); ++i) {
        const Track& track = song.session.tracks[i];
        const std::size_t start = startSampleOf(track, features.sampleRateHz);
        for (DawClip& clip : all[i]) {
            clip.track = i;
            clip.startSeconds = static_cast<double>(start) / features.sampleRateHz;
            clip.seconds = static_cast<double>(features.tracks[i].samples - start) / features.sampleRateHz;
            clip.fileName = clip.original.empty() ? names.nameFor("track " + track.name, track.name, Container::wav)
                                                  : names.nameFor("file " + clip.original.string(),
                                                                  clip.original.stem().string(), clip.info.container);
        }
    }
    return all;
}

PendingFile convertedFile(const DawClip& clip, const MixedSong& song, const fs::path& path) {
    const auto reader = atMostStereo(openTrack(song.session.tracks[clip.track], song.job.caches));
    const AudioInfo& info = reader->info();
    const bool fits24Bits = info.coding == Coding::integer && song.result.song.tracks[clip.track].peak < 1.0F;
    const std::size_t channels = clip.info.channels();
    AudioWriter writer(path, {info.sampleRateHz, channels, fits24Bits ? PcmFormat::int24 : PcmFormat::float32,
                              Origin::poiseStem, static_cast<std::size_t>(clip.seconds * info.sampleRateHz)});
    constexpr std::size_t step = 16384;
    AudioBuffer audio(channels, step);
    while (const std::size_t frames = reader->read(audio.channels().first(info.channels()), step)) {
        if (channels > info.channels()) std::copy_n(audio.channels()[0], frames, audio.channels()[1]);
        writer.write(audio.block(frames));
    }
    return std::move(writer).finish();
}

} // namespace poise
