#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

namespace poise {

struct GainPoint {
    double seconds, gain;

    bool operator==(const GainPoint&) const = default;
};

/// A gain, as a factor, that runs in straight lines from point to point. It holds before the first and after the last.
/// Times rise.
using GainCurve = std::vector<GainPoint>;

/// For the left output and then the right, the gains from the left and the right input.
using StereoGains = std::array<std::array<GainCurve, 2>, 2>;

// These are for curves that are not empty.
double gainAt(const GainCurve& curve, double seconds);
GainCurve scaled(GainCurve curve, double factor);

/// It has the points of both, and at each of them their product.
GainCurve multiplied(const GainCurve& a, const GainCurve& b);

/// Multiplies audio that starts at `firstSample` of the song by the curve.
void applyCurve(const GainCurve& curve, int sampleRateHz, std::size_t firstSample, std::span<float> samples) noexcept;

/// The curves that a mix follows. One that is empty stands for a fixed gain.
struct Automation {
    std::vector<GainCurve> tracks{}; ///< For each track, before pan and master.
    GainCurve master{};              ///< With its limiter.

    bool empty() const noexcept;

    /// Null if the track's fader is fixed.
    const GainCurve* curveOf(std::size_t track) const noexcept {
        return track < tracks.size() && !tracks[track].empty() ? &tracks[track] : nullptr;
    }
};

/// A filter that keeps few of the points that it is given, in one pass, by the swinging-door method.
class CurveThinner {
public:
    /// The curve will pass within `tolerance` of it. Times must rise.
    void add(GainPoint point, double tolerance);

    GainCurve finish() &&;

private:
    GainCurve kept_;
    GainPoint last_{};
    double lowestSlope_ = 0.0, highestSlope_ = 0.0; ///< Of the lines from the last kept point that pass all since.
};

} // namespace poise
