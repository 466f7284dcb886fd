#include "engine/analysis/character.h"

#include "models/dsp/decibels.h"

#include <numeric>

namespace poise {

std::optional<Character> characterOf(const TrackFeatures& track, const Activity& activity) {
    constexpr std::size_t framesPerBlock = framesPerHop * hopsPerBlock;
    double plain = 0.0;
    double weighted = 0.0;
    double rms = 0.0;
    const std::size_t hops = std::min(track.plainPowers.size(), track.framePowers.size() / framesPerHop);
    for (std::size_t block = 0; block + hopsPerBlock <= hops && block < track.blockPowers.size(); ++block) {
        if (track.blockPowers[block] <= activity.threshold) continue;
        const auto plainHops = std::span(track.plainPowers).subspan(block, hopsPerBlock);
        plain += std::accumulate(plainHops.begin(), plainHops.end(), 0.0) / hopsPerBlock;

        double sum = 0.0;
        double squares = 0.0;
        for (const double power : std::span(track.framePowers).subspan(block * framesPerHop, framesPerBlock)) {
            sum += power;
            squares += power * power;
        }
        weighted += track.blockPowers[block];
        if (sum > 0.0) rms += track.blockPowers[block] * std::sqrt(squares * framesPerBlock) / sum;
    }
    if (activity.silent || plain <= 0.0 || rms <= 0.0) return std::nullopt;
    return Character{powerToDb(plain / weighted), powerToDb(rms / weighted)};
}

} // namespace poise
