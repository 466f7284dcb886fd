#include "engine/tracks/track_reader.h"

#include "engine/io/archive.h"
#include "engine/io/reader_adapters.h"
#include "engine/io/spikes.h"
#include "engine/restore/delimiter_gain.h"
#include "engine/support/errors.h"
#include "models/audio_block.h"
#include "models/dsp/decibels.h"
#include "models/dsp/vector_ops.h"

namespace poise {
namespace {

std::unique_ptr<AudioReader> openHalf(const Track& track, std::size_t number) {
    const std::filesystem::path& file = track.source.files.at(number - 1);
    auto half = withoutSpikes(openAudio(file), file);
    if (half->info().channels() != 1) throw InputError(file, "it is not mono, so it cannot be half of a pair");
    return half;
}

std::unique_ptr<AudioReader> openAsRecorded(const Track& track) {
    if (track.source.files.empty())
        throw InputError("\"" + track.name + "\" is a live input and has no files; run this session with poise live");
    if (track.source.files.size() == 1)
        return withoutSpikes(openAudio(track.source.files.front(), track.source.part), track.source.files.front());

    const auto halves =
        track.source.part.channels.empty() ? std::vector<std::size_t>{1, 2} : track.source.part.channels;
    auto first = openHalf(track, halves.front());
    if (halves.size() == 1) return first;
    auto second = openHalf(track, halves.back());
    if (first->info().sampleRateHz != second->info().sampleRateHz)
        throw InputError(track.source.files.back(), "its sample rate is not that of the other half of its pair");
    return paired(std::move(first), std::move(second));
}

std::shared_ptr<const restore::DelimiterGain> gainCurveOf(const Track& track, Workers& workers,
                                                          const ProgressListener& listener) {
    struct Found {
        TrackSource source;
        Processing processing;
        std::vector<std::uint64_t> fingerprints;
        std::shared_ptr<const restore::DelimiterGain> gain;
    };
    static std::mutex mutex;
    static std::vector<Found> found;
    std::vector<std::uint64_t> fingerprints;
    for (const auto& file : filesOnDisk(track)) fingerprints.push_back(File(file).fingerprint());
    {
        const std::scoped_lock lock(mutex);
        for (const Found& each : found)
            if (each.source == track.source && each.processing == track.processing && each.fingerprints == fingerprints)
                return each.gain;
    }
    auto curve = std::make_shared<const restore::DelimiterGain>([&track] { return openAsRecorded(track); },
                                                                *track.processing.delimiter, workers, listener);
    const std::scoped_lock lock(mutex);
    found.push_back({track.source, track.processing, fingerprints, curve});
    return curve;
}

} // namespace

std::unique_ptr<AudioReader> openTrack(const Track& track) {
    if (!track.processing.delimiter) return openAsRecorded(track);
    Workers alone(1);
    return restore::withGain(openAsRecorded(track), gainCurveOf(track, alone, {}));
}

void prepareTrack(const Track& track, Workers& workers, const ProgressListener& listener,
                  std::vector<std::string>& warnings) {
    if (track.processing.delimiter && !gainCurveOf(track, workers, listener)->changesAnything())
        warnings.push_back('"' + track.name + "\" shows no sign of a limiter, so its dynamics are kept");
}

std::unique_ptr<AudioReader> fittedToMix(std::unique_ptr<AudioReader> reader, const Track& track, int sampleRateHz) {
    return delayedBy(startSampleOf(track, sampleRateHz), resampled(atMostStereo(std::move(reader)), sampleRateHz));
}

std::size_t startSampleOf(const Track& track, int sampleRateHz) noexcept {
    return static_cast<std::size_t>(std::llround(track.source.startSeconds * sampleRateHz));
}

bool isDualMono(const Track& track, double differenceDb) {
    const auto reader = openTrack(track);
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
