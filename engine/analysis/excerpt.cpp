#include "engine/analysis/excerpt.h"

#include <algorithm>

namespace poise {

double playingShare(const TrackFeatures& track, const Activity& activity, double startSeconds, double lengthSeconds) {
    constexpr double blocksPerSecond = 10.0;
    if (activity.silent) return 0.0;
    const auto first = std::min(static_cast<std::size_t>(startSeconds * blocksPerSecond), track.blockPowers.size());
    // Only the blocks that end within the excerpt.
    const auto count =
        std::max(static_cast<std::size_t>(lengthSeconds * blocksPerSecond), hopsPerBlock) - hopsPerBlock + 1;
    const auto blocks = std::span(track.blockPowers).subspan(first, std::min(count, track.blockPowers.size() - first));
    const auto playing = std::ranges::count_if(blocks, [&](float power) { return power > activity.threshold; });
    return static_cast<double>(playing) / static_cast<double>(count);
}

std::size_t fullestSecond(const SongFeatures& song, std::span<const Activity> activity, std::span<const double> weights,
                          double lengthSeconds) {
    const double lastStart = static_cast<double>(song.samples) / song.sampleRateHz - lengthSeconds;
    std::size_t best = 0;
    double mostFullness = 0.0;
    for (std::size_t start = 0; static_cast<double>(start) <= lastStart; ++start) {
        double fullness = 0.0;
        for (std::size_t i = 0; i < weights.size(); ++i)
            fullness +=
                weights[i] * playingShare(song.tracks[i], activity[i], static_cast<double>(start), lengthSeconds);
        if (fullness > mostFullness) {
            mostFullness = fullness;
            best = start;
        }
    }
    return best;
}

} // namespace poise
