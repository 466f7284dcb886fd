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
    const std::filesystem::path& file = track.files.at(number - 1);
    auto half = withoutSpikes(openAudio(file), file);
    if (half->info().channels() != 1) throw InputError(file, "it is not mono, so it cannot be half of a pair");
    return half;
}

std::unique_ptr<AudioReader> openAsRecorded(const Track& track) {
    if (track.files.empty())
        throw InputError("\"" + track.name + "\" is a live input and has no files; run this session with poise live");
    if (track.files.size() == 1) return withoutSpikes(openAudio(track.files.front(), track.part), track.files.front());

    const auto halves = track.part.channels.empty() ? std::vector<std::size_t>{1, 2} : track.part.channels;
    auto first = openHalf(track, halves.front());
    if (halves.size() == 1) return first;
    auto second = openHalf(track, halves.back());
    if (first->info().sampleRateHz != second->info().sampleRateHz)
        throw InputError(track.files.back(), "its sample rate is not that of the other half of its pair");
    return paired(std::move(first), std::move(second));
}

std::shared_ptr<const restore::DelimiterGain> gainCurveOf(const Track& track, Workers& workers,
                                                          const ProgressListener& listener) {
    static std::mutex mutex;
    static std::map<std::string, std::shared_ptr<const restore::DelimiterGain>> curves;
    std::string key = audioKeyOf({&track, 1});
    for (const auto& file : track.files) key += std::to_string(File(fileOnDisk(file)).fingerprint());
    if (!track.delimiter->empty()) key += std::to_string(File(*track.delimiter).fingerprint());
    if (const std::scoped_lock lock(mutex); curves.contains(key)) return curves.at(key);

    auto curve = std::make_shared<const restore::DelimiterGain>([&track] { return openAsRecorded(track); },
                                                                *track.delimiter, workers, listener);
    const std::scoped_lock lock(mutex);
    return curves[key] = std::move(curve);
}

} // namespace

std::unique_ptr<AudioReader> openTrack(const Track& track) {
    if (!track.delimiter) return openAsRecorded(track);
    Workers alone(1);
    return restore::withGain(openAsRecorded(track), gainCurveOf(track, alone, {}));
}

void prepareTrack(const Track& track, Workers& workers, const ProgressListener& listener,
                  std::vector<std::string>& warnings) {
    if (track.delimiter && !gainCurveOf(track, workers, listener)->changesAnything())
        warnings.push_back('"' + track.name + "\" shows no sign of a limiter, so its dynamics are kept");
}

std::unique_ptr<AudioReader> fittedToMix(std::unique_ptr<AudioReader> reader, const Track& track, int sampleRateHz) {
    return delayedBy(startSampleOf(track, sampleRateHz), resampled(atMostStereo(std::move(reader)), sampleRateHz));
}

std::size_t startSampleOf(const Track& track, int sampleRateHz) noexcept {
    return static_cast<std::size_t>(std::llround(track.startSeconds * sampleRateHz));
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
