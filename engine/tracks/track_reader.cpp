#include "engine/tracks/track_reader.h"

#include "engine/io/archive.h"
#include "engine/io/random_access.h"
#include "engine/io/reader_adapters.h"
#include "engine/io/spikes.h"
#include "engine/io/timeline.h"
#include "engine/restore/delimiter_gain.h"
#include "engine/support/errors.h"
#include "engine/tracks/alignment_reader.h"
#include "engine/tracks/edit_reader.h"
#include "engine/tracks/high_pass_reader.h"
#include "models/audio_block.h"
#include "models/dsp/decibels.h"
#include "models/dsp/vector_ops.h"

namespace poise {
namespace {

std::unique_ptr<AudioReader> openHalf(const Clip& clip, std::size_t number, Caches& caches) {
    const std::filesystem::path& file = clip.files.at(number - 1);
    auto half = withoutSpikes(openAudio(file, caches), file);
    if (half->info().channels() != 1) throw InputError(file, "it is not mono, so it cannot be half of a pair");
    return half;
}

enum class Access { inOrder, random };

std::unique_ptr<AudioReader> openFilesOf(const Clip& clip, Access access, Caches& caches) {
    const std::filesystem::path& file = clip.files.front();
    if (clip.files.size() == 1)
        return withoutSpikes(access == Access::random ? openForRandomAccess(file, caches, clip.part)
                                                      : openAudio(file, caches, clip.part),
                             file);

    const auto halves = clip.part.channels.empty() ? std::vector<std::size_t>{1, 2} : clip.part.channels;
    auto first = openHalf(clip, halves.front(), caches);
    if (halves.size() == 1) return first;
    auto second = openHalf(clip, halves.back(), caches);
    if (first->info().sampleRateHz != second->info().sampleRateHz)
        throw InputError(clip.files.back(), "its sample rate is not that of the other half of its pair");
    return paired(std::move(first), std::move(second));
}

std::unique_ptr<AudioReader> openClip(const Clip& clip, Access access, Caches& caches) {
    return withEdit(openFilesOf(clip, access, caches), clip.edit);
}

/// `info` is that of its files.
PlacedAudio placed(const Clip& clip, AudioInfo info, Access access, double trackStartSeconds, Caches& caches) {
    info = infoAfterEdit(info, clip.edit);
    if (clip.speaker && info.channels() != 1)
        throw InputError(clip.files.front(), "it is not mono, so it cannot be one channel of a surround track");
    if (clip.speaker) info.layout = {*clip.speaker};
    info.statesLayout = clip.speaker || info.channels() > 2;
    return {info, clip.startSeconds - trackStartSeconds,
            [clip, access, &caches] { return openClip(clip, access, caches); }};
}

std::unique_ptr<AudioReader> openClips(const TrackSource& source, Caches& caches) {
    // A project may cut one file into a thousand clips.
    const auto soundOf = [](const Clip& clip) { return std::tie(clip.files, clip.part.stream, clip.part.channels); };
    std::map<decltype(soundOf(Clip{})), std::pair<std::size_t, std::optional<AudioInfo>>> sounds;
    for (const Clip& clip : source.clips) ++sounds[soundOf(clip)].first;

    constexpr std::size_t fewClips = 4;
    const double startSeconds = source.startSeconds();
    std::vector<PlacedAudio> pieces;
    pieces.reserve(source.clips.size());
    for (const Clip& clip : source.clips) {
        auto& [clips, info] = sounds[soundOf(clip)];
        const Access access = clips > fewClips ? Access::random : Access::inOrder;
        if (!info) info = openFilesOf(clip, access, caches)->info();
        pieces.push_back(placed(clip, *info, access, startSeconds, caches));
    }
    return onTimeline(std::move(pieces));
}

std::unique_ptr<AudioReader> openAsRecorded(const Track& track, Caches& caches) {
    const std::vector<Clip>& clips = track.source.clips;
    if (clips.empty())
        throw InputError("\"" + track.name +
                         "\" is a live input and has no files; run this session with poise live, or give poise "
                         "rehearse a recording beside it");
    return withEnvelope(clips.size() == 1 ? openClip(clips.front(), Access::inOrder, caches)
                                          : openClips(track.source, caches),
                        track.source.envelope, track.source.startSeconds());
}

/// The de-limiter's gain for each track that has needed one. It is a cache within `Caches`.
class DelimiterGains {
public:
    std::shared_ptr<const restore::DelimiterGain> of(const Track& track, JobContext& job) {
        Key key{track.source, *track.processing.delimiter, {}};
        for (const auto& file : filesOnDisk(track))
            if (job.caches.inMemory(file) == nullptr) key.fingerprints.push_back(File(file).fingerprint());
        std::unique_lock lock(mutex_);
        for (const auto& entry : gains_)
            if (entry.first == key) return entry.second;
        lock.unlock();
        auto gain = std::make_shared<const restore::DelimiterGain>(
            [&] { return openAsRecorded(track, job.caches); }, *track.processing.delimiter, job.workers, job.listener);
        lock.lock();
        return gains_.emplace_back(std::move(key), std::move(gain)).second;
    }

private:
    struct Key {
        TrackSource source;
        std::filesystem::path weights;
        std::vector<std::uint64_t> fingerprints;

        bool operator==(const Key&) const = default;
    };

    std::mutex mutex_;
    std::vector<std::pair<Key, std::shared_ptr<const restore::DelimiterGain>>> gains_;
};

/// A track that is moved earlier begins this long before its first clip, so that it loses nothing if the song has room.
double leadInSeconds(const Track& track) noexcept {
    constexpr double stepMs = 40.0; // A whole number of samples at every usual rate.
    const double neededMs = std::ceil(-track.processing.alignment.delayMs / stepMs) * stepMs;
    return neededMs > 0.0 ? std::min(neededMs / 1000.0, track.source.startSeconds()) : 0.0;
}

/// Whether the user has moved sound before the start of the song. The little that `--align` moves there is not missed.
bool losesItsOpening(const Track& track, Caches& caches) {
    const double lostSeconds = -track.processing.alignment.delayMs / 1000.0 - leadInSeconds(track);
    if (!track.alignmentIsGiven || lostSeconds <= longestFoundDelayMs / 1000.0) return false;
    const auto reader = foldedToMono(openAsRecorded(track, caches));
    std::vector<float> lost(static_cast<std::size_t>(lostSeconds * reader->info().sampleRateHz));
    readPadded(*reader, std::array{lost.data()}, lost.size());
    return peakOf(lost) > dbToAmplitude(-50.0);
}

} // namespace

std::unique_ptr<AudioReader> openUnfinished(const Track& track, Caches& caches) {
    if (!track.processing.delimiter) return openAsRecorded(track, caches);
    Workers alone(1);
    JobContext job{alone, caches};
    return restore::withGain(openAsRecorded(track, caches), caches.get<DelimiterGains>().of(track, job));
}

std::unique_ptr<AudioReader> foldedAndAligned(std::unique_ptr<AudioReader> reader, const Track& track) {
    if (track.processing.foldsToMono) reader = foldedToMono(std::move(reader));
    const auto leadIn = static_cast<std::size_t>(std::llround(leadInSeconds(track) * reader->info().sampleRateHz));
    return aligned(delayedBy(leadIn, std::move(reader)), track.processing.alignment);
}

std::unique_ptr<AudioReader> openTrack(const Track& track, Caches& caches) {
    return highPassed(foldedAndAligned(openUnfinished(track, caches), track), track.processing.highPassHz);
}

void prepareTrack(const Track& track, JobContext& job) {
    if (track.processing.delimiter && !job.caches.get<DelimiterGains>().of(track, job)->changesAnything())
        job.warnings.emplace_back('"' + track.name + "\" shows no sign of a limiter, so its dynamics are kept");
    if (losesItsOpening(track, job.caches))
        job.warnings.emplace_back('"' + track.name +
                                      "\" is moved before the start of the song, so its opening is cut off",
                                  "use --delay to move the other tracks later instead");
}

std::unique_ptr<AudioReader> fittedToMix(std::unique_ptr<AudioReader> reader, const Track& track, int sampleRateHz) {
    return delayedBy(startSampleOf(track, sampleRateHz), resampled(atMostStereo(std::move(reader)), sampleRateHz));
}

std::size_t startSampleOf(const Track& track, int sampleRateHz) noexcept {
    return static_cast<std::size_t>(std::llround((track.source.startSeconds() - leadInSeconds(track)) * sampleRateHz));
}

bool isDualMono(const Track& track, double differenceDb, Caches& caches) {
    const auto reader = openTrack(track, caches);
    if (reader->info().channels() != 2) return false;

    constexpr std::size_t step = 4096;
    const double ditherPower = dbToPower(-84.0); // Two sides dithered apart to 16 bits differ by -93 dBFS.
    AudioBuffer audio(2, step);
    double energy = 0.0;
    double differenceEnergy = 0.0;
    while (const std::size_t frames = reader->read(audio.channels(), step)) {
        const auto left = audio.block(frames)[0];
        addScaled(left, -1.0F, audio[1]);
        const double own = dot(left, audio[0]);
        const double difference = dot(audio.block(frames)[1], audio[1]);
        if (difference > ditherPower * step + own * dbToPower(-35.0)) return false;
        energy += own;
        differenceEnergy += difference;
    }
    return differenceEnergy < energy * dbToPower(differenceDb);
}

} // namespace poise
