#pragma once

#include "engine/analysis/features.h"
#include "engine/support/gain_curve.h"

#include <Eigen/Core>

/// Values for each hop, which is 100 ms of a song. Fader moves are planned on these.
namespace poise {

using Hop = Eigen::Index;
using HopSeries = Eigen::ArrayXd;
using HopMask = Eigen::Array<bool, Eigen::Dynamic, 1>;

inline constexpr double hopSeconds = 0.1;

// The windows of EBU Tech 3341.
inline constexpr Hop momentaryHops = 4;
inline constexpr Hop shortTermHops = 30;

/// The hops from `first` up to `end`.
struct HopRange {
    Hop first = 0, end = 0;

    Hop size() const noexcept { return end - first; }
    double startSeconds() const noexcept { return static_cast<double>(first) * hopSeconds; }
    double endSeconds() const noexcept { return static_cast<double>(end) * hopSeconds; }

    template <class Series>
    auto of(Series& series) const {
        return series.segment(first, size());
    }
};

/// At least one.
Hop hopsIn(const SongFeatures& song);

/// A track's K-weighted power at 0 dB, to the end of the song.
HopSeries hopPowersOf(const SongFeatures& song, std::size_t track);

/// A curve's factor on power, in the middle of each hop.
HopSeries powerGainsOf(const GainCurve& curve, Hop hops);

/// The mean of a window around each hop. Beyond its ends the series counts as zero.
HopSeries movingMean(const HopSeries& series, Hop window);

/// The same of the hops in the mask alone. It is zero where the window has none.
HopSeries movingMean(const HopSeries& series, const HopMask& mask, Hop window);

/// The mean of the hops in the mask, or zero if there are none.
double meanWhere(const Eigen::Ref<const HopSeries>& series, const Eigen::Ref<const HopMask>& mask);

/// The hops of the mask that pass the relative gate of BS.1770, which lies 10 LU under their mean.
HopMask aboveRelativeGate(const Eigen::Ref<const HopSeries>& powers, const Eigen::Ref<const HopMask>& mask);

std::vector<double> valuesWhere(const HopSeries& series, const HopMask& mask);

/// Silence is -200 dB.
HopSeries levelsDbOf(const HopSeries& powers);

/// The stretches of a mask. A gap of up to `longestGap` does not end one.
std::vector<HopRange> runsOf(const HopMask& mask, Hop longestGap);

} // namespace poise
