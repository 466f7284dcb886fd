#include "engine/automation/hop_series.h"

#include "models/dsp/decibels.h"
#include "models/energy/gating.h"

namespace poise {

Hop hopsIn(const SongFeatures& song) {
    std::size_t frames = framesPerHop;
    for (const TrackFeatures& track : song.tracks) frames = std::max(frames, track.framePowers.size());
    return static_cast<Hop>((frames + framesPerHop - 1) / framesPerHop);
}

HopSeries hopPowersOf(const SongFeatures& song, std::size_t track) {
    HopSeries powers = HopSeries::Zero(hopsIn(song));
    for (std::size_t frame = 0; const float power : song.tracks[track].framePowers)
        powers[static_cast<Hop>(frame++ / framesPerHop)] += power;
    return powers / static_cast<double>(framesPerHop);
}

HopSeries powerGainsOf(const GainCurve& curve, Hop hops) {
    HopSeries gains(hops);
    for (Hop hop = 0; hop < hops; ++hop) gains[hop] = gainAt(curve, (static_cast<double>(hop) + 0.5) * hopSeconds);
    return gains.square();
}

HopSeries movingMean(const HopSeries& series, Hop window) {
    // A running sum would leave the rounding errors of a loud passage in the silence after it.
    HopSeries sums(series.size());
    for (Hop hop = 0; hop < series.size(); ++hop) {
        const Hop first = hop - window / 2;
        sums[hop] = HopRange{std::max<Hop>(first, 0), std::min(first + window, series.size())}.of(series).sum();
    }
    return sums / static_cast<double>(window);
}

HopSeries movingMean(const HopSeries& series, const HopMask& mask, Hop window) {
    return movingMean(mask.select(series, 0.0), window) / movingMean(mask.cast<double>(), window).max(1e-9);
}

double meanWhere(const Eigen::Ref<const HopSeries>& series, const Eigen::Ref<const HopMask>& mask) {
    return mask.select(series, 0.0).sum() / static_cast<double>(std::max<Hop>(mask.count(), 1));
}

HopMask aboveRelativeGate(const Eigen::Ref<const HopSeries>& powers, const Eigen::Ref<const HopMask>& mask) {
    return mask && powers > meanWhere(powers, mask) * dbToPower(Gating{}.relativeLu);
}

std::vector<double> valuesWhere(const HopSeries& series, const HopMask& mask) {
    std::vector<double> values;
    for (Hop hop = 0; hop < mask.size(); ++hop)
        if (mask[hop]) values.push_back(series[hop]);
    return values;
}

HopSeries levelsDbOf(const HopSeries& powers) {
    return 10.0 * powers.max(1e-20).log10();
}

std::vector<HopRange> runsOf(const HopMask& mask, Hop longestGap) {
    std::vector<HopRange> runs;
    for (Hop hop = 0; hop < mask.size(); ++hop) {
        if (!mask[hop]) continue;
        if (runs.empty() || hop - runs.back().end > longestGap) runs.push_back({.first = hop});
        runs.back().end = hop + 1;
    }
    return runs;
}

} // namespace poise
