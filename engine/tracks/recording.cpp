#include "engine/tracks/recording.h"

#include "engine/support/errors.h"
#include "engine/support/text.h"
#include "engine/tracks/track_reader.h"

#include <fmt/format.h>

namespace poise {
namespace {

/// A recorder numbers its files without leading zeros, so "Track 2" comes before "Track 10".
bool isRecordedBefore(const Track& a, const Track& b) {
    const auto firstClipOf = [](const Track& track) {
        return track.source.clips.empty() ? Clip{.files = {""}} : track.source.clips.front();
    };
    const Clip one = firstClipOf(a);
    const Clip other = firstClipOf(b);
    if (one.files.front() != other.files.front())
        return naturalLess(one.files.front().string(), other.files.front().string());
    return std::tie(one.part.stream, one.part.channels) < std::tie(other.part.stream, other.part.channels);
}

} // namespace

const Track* Recording::on(std::size_t input) const {
    const auto track = std::ranges::find_if(
        tracks, [input](const Track& each) { return std::ranges::count(each.channel.inputs, input) > 0; });
    return track == tracks.end() ? nullptr : &*track;
}

Recording recordingOf(const Session& song, JobContext& job) {
    Recording recording{song.tracks};
    std::ranges::copy(song.leftOut, std::back_inserter(recording.tracks));
    std::ranges::stable_sort(recording.tracks, isRecordedBefore);
    std::size_t input = 0;
    double seconds = 0.0;
    for (Track& track : recording.tracks) {
        // A stage has its own filter and polarity.
        track.processing.highPassHz = 0.0;
        track.processing.alignment = {};
        const AudioInfo info = openTrack(track, job.caches)->info();
        track.channel.inputs = {++input};
        if (info.channels() > 1) track.channel.inputs.push_back(++input);
        recording.sampleRateHz = std::max(recording.sampleRateHz, info.sampleRateHz);
        seconds = std::max(seconds, track.source.startSeconds() + static_cast<double>(info.frames) / info.sampleRateHz);
    }
    if (!socketLimits.hold(static_cast<double>(input)))
        throw UsageError(
            fmt::format("a show has at most {} inputs, and the recording has {}", socketLimits.highest, input));
    recording.likelySamples = static_cast<std::size_t>(std::ceil(seconds * recording.sampleRateHz));
    return recording;
}

} // namespace poise
