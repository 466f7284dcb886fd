#pragma once

#include "engine/support/gain_curve.h"

#include <functional>

/// A DAW's fades, automation and pans, as curves of straight lines. No curve that is given may be empty.
namespace poise {

inline GainCurve unityGain() {
    return {{0.0, 1.0}};
}

/// Adds a point to the end of a curve, which may be empty. One that is no later than the last makes a step.
void appendPoint(GainCurve& curve, GainPoint point);

/// Holds the last value of a curve, which may be empty, and then steps to this point.
void appendStep(GainCurve& curve, GainPoint point);

/// Adds a stretch that follows `valueAt` from 0 to 1 between two times, in as few straight lines as keep within 0.01%
/// of its greatest size. The curve may be empty.
void appendShape(GainCurve& curve, double fromSeconds, double toSeconds, const std::function<double(double)>& valueAt);

/// The gain of a clip of so many seconds that fades in, or out. `shape` rises from 0 to 1 for both.
GainCurve fadeInCurve(double fadeSeconds, const std::function<double(double)>& shape);
GainCurve fadeOutCurve(double fadeSeconds, double clipSeconds, const std::function<double(double)>& shape);

/// Unlike `multiplied`, it also follows the product between points. It has every point of both.
GainCurve exactProduct(const GainCurve& a, const GainCurve& b);

/// A stretch of a curve, with times that count from the start of that stretch.
GainCurve stretchOf(const GainCurve& curve, double fromSeconds, double toSeconds);
StereoGains stretchOf(StereoGains gains, double fromSeconds, double toSeconds);

/// The greatest size of its values.
double highestGainOf(const GainCurve& curve);

bool isConstant(const GainCurve& curve);

/// For the left output and then the right, the gains from the left and the right input.
using StereoMatrix = std::array<std::array<double, 2>, 2>;

inline StereoMatrix sideGains(double left, double right) {
    return {{{left, 0.0}, {0.0, right}}};
}

StereoGains fixedPan(const StereoMatrix& gains);

inline StereoGains unpanned() {
    return fixedPan(sideGains(1.0, 1.0));
}

/// What a pan law makes of a control's automation. The values of `position` are those of the control.
StereoGains movingPan(const GainCurve& position, const std::function<StereoMatrix(double)>& law);

/// One after the other.
StereoGains chained(const StereoGains& first, const StereoGains& second);

} // namespace poise
