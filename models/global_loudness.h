#pragma once

#include <span>
#include <vector>

/// The loudness of a whole track, after Ward (2017, section 7.6): gate the series, drop what lies below the median, and
/// take the 90th percentile of the rest.
namespace poise {

/// Whether a track sounds in each of its 10 ms frames, from their powers. The gate looks both ways in time, and does
/// not depend on level.
std::vector<bool> adaptiveGate(std::span<const float> framePowers);

/// Of the values that passed the gate, which it reorders. Zero if there are none.
double gatedPercentile(std::span<float> values) noexcept;

/// A meter of global loudness for live use, over the last 3 s in which the track sounded. It holds its reading in a
/// pause. Only the constructor allocates.
class RunningGlobalLoudness {
public:
    explicit RunningGlobalLoudness(double frameRateHz);

    /// Takes one frame's signal power and short-term loudness.
    void add(double power, double loudness) noexcept;

    /// Takes time in proportion to the window, so ask less often than every frame.
    double value() noexcept;

private:
    double fastStep_, slowStep_;
    double envelope_ = 0.0, average_ = 0.0;
    bool open_ = false;
    std::vector<float> window_, scratch_;
    std::size_t added_ = 0;
};

} // namespace poise
