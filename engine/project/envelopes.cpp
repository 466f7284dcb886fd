#include "engine/project/envelopes.h"

#include <algorithm>
#include <cmath>

namespace poise {
namespace {

/// Less than a sample at any rate.
constexpr double stepSeconds = 1e-6;
constexpr double shapeTolerance = 1e-4;

/// Those of both curves, each once.
std::vector<double> timesOf(const GainCurve& a, const GainCurve& b) {
    GainCurve points;
    std::ranges::set_union(a, b, std::back_inserter(points), {}, &GainPoint::seconds, &GainPoint::seconds);
    std::vector<double> times(points.size());
    std::ranges::transform(points, times.begin(), &GainPoint::seconds);
    return times;
}

GainCurve sumOf(const GainCurve& a, const GainCurve& b) {
    GainCurve sum;
    for (const double seconds : timesOf(a, b)) sum.push_back({seconds, gainAt(a, seconds) + gainAt(b, seconds)});
    if (isConstant(sum)) sum = {{0.0, sum.front().gain}};
    return sum;
}

} // namespace

void appendPoint(GainCurve& curve, GainPoint point) {
    if (curve.empty() || point.seconds > curve.back().seconds) return curve.push_back(point);
    if (point.gain == curve.back().gain) return;
    // The new value holds from its own time on, so the old one ends just before.
    point.seconds = curve.back().seconds;
    const double earlier = point.seconds - stepSeconds;
    if (earlier < point.seconds && (curve.size() == 1 || curve[curve.size() - 2].seconds < earlier))
        curve.back().seconds = earlier;
    else
        curve.pop_back();
    curve.push_back(point);
}

void appendStep(GainCurve& curve, GainPoint point) {
    if (!curve.empty()) appendPoint(curve, {point.seconds, curve.back().gain});
    appendPoint(curve, point);
}

void appendShape(GainCurve& curve, double fromSeconds, double toSeconds, const std::function<double(double)>& valueAt) {
    // No shape is followed more closely than a point in each half millisecond.
    const double steps = std::clamp(std::ceil((toSeconds - fromSeconds) * 2000.0), 1.0, 256.0);
    const double tolerance = shapeTolerance * std::max(std::abs(valueAt(0.0)), std::abs(valueAt(1.0)));
    CurveThinner thinner;
    for (int step = 0; step <= steps; ++step) thinner.add({step / steps, valueAt(step / steps)}, tolerance);
    for (const GainPoint& point : std::move(thinner).finish())
        appendPoint(curve, {std::lerp(fromSeconds, toSeconds, point.seconds), point.gain});
    appendPoint(curve, {toSeconds, valueAt(1.0)});
}

GainCurve fadeInCurve(double fadeSeconds, const std::function<double(double)>& shape) {
    if (fadeSeconds <= 0.0) return unityGain();
    GainCurve curve;
    appendShape(curve, 0.0, fadeSeconds, shape);
    return curve;
}

GainCurve fadeOutCurve(double fadeSeconds, double clipSeconds, const std::function<double(double)>& shape) {
    if (fadeSeconds <= 0.0) return unityGain();
    GainCurve curve;
    appendShape(curve, clipSeconds - fadeSeconds, clipSeconds, [&shape](double x) { return shape(1.0 - x); });
    return curve;
}

GainCurve exactProduct(const GainCurve& a, const GainCurve& b) {
    if (a.size() == 1 || b.size() == 1) return multiplied(a, b);
    GainCurve product;
    double last = 0.0;
    for (const double next : timesOf(a, b)) {
        const auto pointAt = [&](double seconds) {
            return GainPoint{seconds, gainAt(a, seconds) * gainAt(b, seconds)};
        };
        // Two ramps make a parabola. It bows from its chord by this much, and by 1/n² of that in each of n parts.
        const double bow = std::abs((gainAt(a, next) - gainAt(a, last)) * (gainAt(b, next) - gainAt(b, last))) / 4.0;
        if (!product.empty() && bow > 0.0 && next - last > 1e-3) {
            const double size = std::max({std::abs(product.back().gain), std::abs(pointAt(next).gain), bow});
            const double parts = std::ceil(std::sqrt(bow / (shapeTolerance * size)));
            for (int part = 1; part < parts; ++part) product.push_back(pointAt(std::lerp(last, next, part / parts)));
        }
        product.push_back(pointAt(next));
        last = next;
    }
    return product;
}

GainCurve stretchOf(const GainCurve& curve, double fromSeconds, double toSeconds) {
    GainCurve stretch{{0.0, gainAt(curve, fromSeconds)}};
    for (auto point = std::ranges::upper_bound(curve, fromSeconds, {}, &GainPoint::seconds);
         point != curve.end() && point->seconds < toSeconds; ++point)
        appendPoint(stretch, {point->seconds - fromSeconds, point->gain});
    if (const double last = gainAt(curve, toSeconds); last != stretch.back().gain)
        appendPoint(stretch, {toSeconds - fromSeconds, last});
    if (isConstant(stretch)) stretch.resize(1);
    return stretch;
}

StereoGains stretchOf(StereoGains gains, double fromSeconds, double toSeconds) {
    for (auto& output : gains)
        for (GainCurve& curve : output) curve = stretchOf(curve, fromSeconds, toSeconds);
    return gains;
}

double highestGainOf(const GainCurve& curve) {
    const auto sizeOf = [](const GainPoint& point) { return std::abs(point.gain); };
    return sizeOf(std::ranges::max(curve, {}, sizeOf));
}

bool isConstant(const GainCurve& curve) {
    return std::ranges::all_of(curve, [&curve](const GainPoint& point) { return point.gain == curve.front().gain; });
}

StereoGains fixedPan(const StereoMatrix& gains) {
    return movingPan(unityGain(), [&gains](double) { return gains; });
}

StereoGains movingPan(const GainCurve& position, const std::function<StereoMatrix(double)>& law) {
    StereoGains gains;
    for (std::size_t to = 0; to < 2; ++to) {
        for (std::size_t from = 0; from < 2; ++from) {
            GainCurve& curve = gains[to][from];
            const GainPoint* last = position.data();
            for (const GainPoint& next : position) {
                const auto valueAt = [&](double x) { return law(std::lerp(last->gain, next.gain, x))[to][from]; };
                if (last->gain == next.gain)
                    appendPoint(curve, {next.seconds, valueAt(1.0)});
                else
                    appendShape(curve, last->seconds, next.seconds, valueAt);
                last = &next;
            }
            if (isConstant(curve)) curve = {{0.0, curve.front().gain}};
        }
    }
    return gains;
}

StereoGains chained(const StereoGains& first, const StereoGains& second) {
    StereoGains both;
    for (std::size_t to = 0; to < 2; ++to)
        for (std::size_t from = 0; from < 2; ++from)
            both[to][from] =
                sumOf(exactProduct(first[0][from], second[to][0]), exactProduct(first[1][from], second[to][1]));
    return both;
}

} // namespace poise
