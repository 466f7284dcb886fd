#include "engine/project/reaper/curves.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace poise::reaper {
namespace {

double smoothStep(double x) {
    return x * x * (3.0 - 2.0 * x);
}

/// From a straight line through x² to x⁴, as `amount` goes from 0 to 1.
double bent(double x, double amount) {
    return amount <= 0.5 ? std::lerp(x, x * x, 2.0 * amount) : std::lerp(x * x, std::pow(x, 4.0), 2.0 * amount - 1.0);
}

double sCurve(double x, double amount) {
    const auto half = [amount](double y) { return amount >= 0.0 ? bent(y, amount) : 1.0 - bent(1.0 - y, -amount); };
    return x < 0.5 ? half(2.0 * x) / 2.0 : 1.0 - half(2.0 * (1.0 - x)) / 2.0;
}

/// A fade is one of eight shapes, bent towards a slow start by a positive curvature, or a fast one by a negative.
double fadeGain(double shape, double curvature, double x) {
    const double parabola = x - curvature * x * (1.0 - x);
    const auto between = [&](double plain, double fastStart) {
        return std::lerp(plain, curvature > 0.0 ? std::pow(x, 4.0) : fastStart, std::abs(curvature));
    };
    const double fastStart = 1.0 - std::pow(1.0 - x, 4.0);
    const double fasterStart = std::sqrt(1.0 - std::pow(1.0 - x, 8.0));
    switch (std::lround(10.0 * shape)) {
    case 10: return between(x * (2.0 - x), fasterStart);
    case 20: return parabola;
    case 50: return smoothStep(parabola);
    case 51:
    case 60: return sCurve(parabola, 1.0);
    case 11:
    case 70: return between(std::sin(x * std::numbers::pi / 2.0), fasterStart);
    default: return between(x, fastStart);
    }
}

/// `direction` is -1 for a fade-out, whose curvature is stated the other way round.
std::function<double(double)> shapeOf(const Line& fade, double direction) {
    const auto amountIn = [&fade](std::size_t field) { return std::clamp(fade.number(field, 0.0), -1.0, 1.0); };
    // Since version 7.81, a fade may have two amounts in place of a shape.
    if (fade.whole(8, 1) == 0)
        return [bend = direction * amountIn(9), amount = amountIn(10)](double x) {
            return sCurve(bend < 0.0 ? bent(x, -bend) : 1.0 - bent(1.0 - x, bend), amount);
        };
    return [shape = fade.number(1, 0.0), curvature = direction * amountIn(6)](double x) {
        return fadeGain(shape, curvature, x);
    };
}

/// How far a segment of an envelope has come after the part `x` of its time.
double progressOf(std::int64_t shape, double tension, double x) {
    switch (shape) {
    case 2: return smoothStep(x);
    case 3: return 1.0 - std::pow(1.0 - x, 3.0);
    case 4: return std::pow(x, 3.0);
    case 5: break;
    default: return x;
    }
    // A Bézier curve, whose two handles the tension pulls into a corner.
    const auto coordinate = [pull = std::min(std::abs(tension), 1.0)](double corner, double t) {
        const double handles = std::lerp(std::lerp(0.25, corner, pull), std::lerp(0.75, corner, pull), t);
        return 3.0 * t * (1.0 - t) * handles + t * t * t;
    };
    const double timeCorner = tension > 0.0 ? 1.0 : 0.0;
    double t = 0.5;
    for (int halving = 2; halving < 24; ++halving)
        t += std::ldexp(coordinate(timeCorner, t) < x ? 1.0 : -1.0, -halving);
    return x <= 0.0 || x >= 1.0 ? x : coordinate(1.0 - timeCorner, t);
}

/// An envelope with "fader scaling" runs straight in the position p of a fader, whose gain is 1.99 p³ (1 + p³).
constexpr double faderScale = 1.99053585;

double faderPositionOf(double gain) {
    return std::cbrt((std::sqrt(1.0 + 4.0 * std::max(gain, 0.0) / faderScale) - 1.0) / 2.0);
}

double gainOfFaderAt(double position) {
    return faderScale * std::pow(position, 3.0) * (1.0 + std::pow(position, 3.0));
}

void appendSegment(GainCurve& curve, const Line& earlier, GainPoint to, bool runsAsFader) {
    const GainPoint from = curve.back();
    const std::int64_t shape = earlier.whole(3, 0);
    if (shape == 1) return appendStep(curve, to);
    if (from.gain == to.gain || to.seconds <= from.seconds || (shape == 0 && !runsAsFader))
        return appendPoint(curve, to);
    appendShape(curve, from.seconds, to.seconds, [&, tension = earlier.number(7, 0.0)](double x) {
        const double progress = progressOf(shape, tension, x);
        return runsAsFader ? gainOfFaderAt(std::lerp(faderPositionOf(from.gain), faderPositionOf(to.gain), progress))
                           : std::lerp(from.gain, to.gain, progress);
    });
    curve.back().gain = to.gain;
}

} // namespace

bool isActive(const Line& envelope) {
    return envelope["ACT"].whole(1, 1) != 0 && envelope["PT"];
}

bool hasAutomationItems(const Line& envelope) {
    return envelope["ACT"].whole(1, 1) != 0 && envelope["POOLEDENVINST"];
}

GainCurve curveOf(const Line& envelope) {
    const bool runsAsFader = envelope["VOLTYPE"].whole(1, 0) == 1;
    GainCurve curve;
    const Line* earlier = nullptr;
    for (const Line& line : envelope.lines) {
        if (line.key != "PT") continue;
        const GainPoint point{line.number(1, 0.0), line.number(2, 1.0)};
        if (earlier == nullptr)
            curve.push_back(point);
        else
            appendSegment(curve, *earlier, point, runsAsFader);
        earlier = &line;
    }
    return curve;
}

GainCurve gainOf(std::initializer_list<const Line*> envelopes, std::vector<Unheard>& unheard) {
    GainCurve gain = unityGain();
    for (const Line* envelope : envelopes) {
        if (isActive(*envelope)) gain = exactProduct(gain, curveOf(*envelope));
        if (hasAutomationItems(*envelope)) unheard.push_back({Unheard::Kind::other, "automation items"});
    }
    return gain;
}

FadeLengths fadeLengthsOf(const Line& item) {
    const auto lengthOf = [](const Line& fade, double mostSeconds) {
        const double crossfadeSeconds = fade.number(3, 0.0);
        return std::max(0.0, std::min(crossfadeSeconds > 0.0 ? crossfadeSeconds : fade.number(2, 0.0), mostSeconds));
    };
    const double seconds = item["LENGTH"].number(1, 0.0);
    const double inSeconds = lengthOf(item["FADEIN"], seconds);
    return {inSeconds, lengthOf(item["FADEOUT"], seconds - inSeconds)};
}

GainCurve fadesOf(const Line& item) {
    const FadeLengths lengths = fadeLengthsOf(item);
    return exactProduct(
        fadeInCurve(lengths.inSeconds, shapeOf(item["FADEIN"], 1.0)),
        fadeOutCurve(lengths.outSeconds, item["LENGTH"].number(1, 0.0), shapeOf(item["FADEOUT"], -1.0)));
}

} // namespace poise::reaper
