#include "engine/project/ardour/gain_smoothing.h"

#include "engine/project/envelopes.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace poise::ardour {
namespace {

constexpr double lagSeconds = 1.0 / 156.825;

/// From a point to the next. It is zero after the last.
double slopeAfter(const GainCurve& curve, std::size_t point) {
    if (point + 1 >= curve.size()) return 0.0;
    return (curve[point + 1].gain - curve[point].gain) / (curve[point + 1].seconds - curve[point].seconds);
}

} // namespace

GainCurve afterSmoothing(const GainCurve& drawn) {
    if (isConstant(drawn)) return {{0.0, drawn.front().gain}};
    const double tolerance = 1e-4 * highestGainOf(drawn);
    GainCurve heard{drawn.front()};
    for (std::size_t i = 0; i < drawn.size(); ++i) {
        // The output is the same line, one lag later, plus an offset that dies away.
        const GainPoint& from = drawn[i];
        const double slope = slopeAfter(drawn, i);
        const double offset = heard.back().gain - (from.gain - slope * lagSeconds);
        const double seconds = i + 1 < drawn.size() ? drawn[i + 1].seconds - from.seconds : 16.0 * lagSeconds;
        for (double passed = 0.0; passed < seconds;) {
            // Over a step of h lags, a chord misses the decay by h²/8 of what is left of it.
            const double left = std::min(std::abs(offset) * std::exp(-passed / lagSeconds), 1e4 * tolerance);
            passed =
                left > tolerance ? std::min(seconds, passed + lagSeconds * std::sqrt(8.0 * tolerance / left)) : seconds;
            const double gain = from.gain + slope * (passed - lagSeconds) + offset * std::exp(-passed / lagSeconds);
            appendPoint(heard, {from.seconds + passed, std::max(gain, 0.0)});
        }
    }
    heard.back().gain = drawn.back().gain;
    return heard;
}

GainCurve beforeSmoothing(const GainCurve& heard) {
    constexpr double cornerTolerance = 1e-3;
    constexpr double jumpSeconds = 1e-5;
    // Each line is drawn one lag early. Where two such lines meet, the filter rounds the corner. A jump from the one to
    // the other at the corner's own time keeps it sharp.
    GainCurve drawn;
    double slopeBefore = 0.0;
    for (std::size_t i = 0; i < heard.size(); ++i) {
        const auto [seconds, gain] = heard[i];
        const double slope = slopeAfter(heard, i);
        const double rounding = std::abs(slope - slopeBefore) * lagSeconds / std::numbers::e;
        if (!drawn.empty() && seconds - lagSeconds > drawn.back().seconds && rounding <= cornerTolerance * gain) {
            drawn.push_back({seconds - lagSeconds, gain});
        } else {
            appendPoint(drawn, {seconds, std::max(0.0, gain + slopeBefore * lagSeconds)});
            if (slope != slopeBefore)
                appendPoint(drawn, {seconds + jumpSeconds, std::max(0.0, gain + slope * lagSeconds)});
        }
        slopeBefore = slope;
    }
    return drawn;
}

} // namespace poise::ardour
