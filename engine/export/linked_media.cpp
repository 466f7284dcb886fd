#include "engine/export/linked_media.h"

#include "engine/io/archive.h"
#include "engine/io/audio_writer.h"
#include "engine/io/reader_adapters.h"
#include "engine/tracks/track_reader.h"

namespace poise {
namespace {

namespace fs = std::filesystem;

/// It is in floating point, as a change of rate can raise the peaks. It is as long as the clip, however that rounds.
PendingFile resampledFile(const DawClip& clip, const MixedSong& song, const fs::path& path) {
    const int rateHz = clip.info.sampleRateHz;
    const auto reader = resampled(atMostStereo(openTrack(song.session.tracks[clip.track], song.job.caches)), rateHz);
    const std::size_t channels = reader->info().channels();
    const auto length = static_cast<std::size_t>(std::ceil(clip.seconds * rateHz));
    AudioWriter writer(path, {rateHz, channels, PcmFormat::float32, Origin::poiseStem, length});
    constexpr std::size_t step = 16384;
    AudioBuffer audio(channels, step);
    for (std::size_t done = 0; done < length; done += step) {
        const std::size_t frames = std::min(step, length - done);
        readPadded(*reader, audio.channels(), frames);
        writer.write(audio.block(frames));
    }
    return std::move(writer).finish();
}

} // namespace

fs::path LinkedMedia::folderFor(const fs::path& project) {
    return fs::path(project).replace_extension() += "-audio";
}

bool LinkedMedia::isPlainFile(const DawClip& clip) {
    return !clip.original.empty() && fileOnDisk(clip.original) == clip.original &&
           isNamedAs(clip.info.container, clip.original);
}

void LinkedMedia::store(const DawClip& clip, const fs::path& target) {
    Caches& caches = song_.job.caches;
    if (!stored_.insert(target).second) return;
    if (!clip.original.empty() && fs::is_regular_file(target) &&
        haveSameBytes(openInput(clip.original, caches), File(target)))
        return;
    guard_.add(target, OutputKind::namedByPoise);
    if (!clip.original.empty())
        files_.push_back(copyOf(openInput(clip.original, caches), target));
    else if (openTrack(song_.session.tracks[clip.track], caches)->info().sampleRateHz == clip.info.sampleRateHz)
        files_.push_back(convertedFile(clip, song_, target));
    else
        files_.push_back(resampledFile(clip, song_, target));
}

std::vector<PendingFile> LinkedMedia::with(PendingFile project) && {
    files_.push_back(std::move(project));
    return std::move(files_);
}

} // namespace poise
