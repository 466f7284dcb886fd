#include "engine/support/gain_curve.h"

#include "models/dsp/vector_ops.h"

#include <algorithm>
#include <cmath>

namespace poise {

double gainAt(const GainCurve& curve, double seconds) {
    const auto after = std::ranges::upper_bound(curve, seconds, {}, &GainPoint::seconds);
    if (after == curve.begin()) return curve.front().gain;
    if (after == curve.end()) return curve.back().gain;
    const GainPoint& before = *std::prev(after);
    return std::lerp(before.gain, after->gain, (seconds - before.seconds) / (after->seconds - before.seconds));
}

GainCurve scaled(GainCurve curve, double factor) {
    for (GainPoint& point : curve) point.gain *= factor;
    return curve;
}

GainCurve multiplied(const GainCurve& a, const GainCurve& b) {
    if (a.size() == 1) return scaled(b, a.front().gain);
    if (b.size() == 1) return scaled(a, b.front().gain);
    GainCurve product;
    std::ranges::set_union(a, b, std::back_inserter(product), {}, &GainPoint::seconds, &GainPoint::seconds);
    for (GainPoint& point : product) point.gain = gainAt(a, point.seconds) * gainAt(b, point.seconds);
    return product;
}

void applyCurve(const GainCurve& curve, int sampleRateHz, std::size_t firstSample, std::span<float> samples) noexcept {
    const auto placeOf = [=](const GainPoint& point) {
        return point.seconds * sampleRateHz - static_cast<double>(firstSample);
    };
    auto next = std::ranges::upper_bound(curve, 0.0, {}, placeOf);
    for (std::size_t at = 0; at < samples.size(); ++next) {
        const GainPoint& from = next == curve.begin() ? *next : *std::prev(next);
        const GainPoint& to = next == curve.end() ? from : *next;
        const std::size_t end = next == curve.end()
                                    ? samples.size()
                                    : std::min(samples.size(), static_cast<std::size_t>(std::ceil(placeOf(to))));
        if (from.gain == to.gain) {
            scale(samples.subspan(at, end - at), static_cast<float>(to.gain), samples.data() + at);
        } else {
            const double start = placeOf(from);
            const double slope = (to.gain - from.gain) / (placeOf(to) - start);
            for (std::size_t i = at; i < end; ++i)
                samples[i] *= static_cast<float>(from.gain + slope * (static_cast<double>(i) - start));
        }
        if (next == curve.end()) return;
        at = end;
    }
}

bool Automation::empty() const noexcept {
    return master.empty() && std::ranges::all_of(tracks, &GainCurve::empty);
}

void CurveThinner::add(GainPoint point, double tolerance) {
    const auto slopeTo = [&](double gain) {
        return (gain - kept_.back().gain) / (point.seconds - kept_.back().seconds);
    };
    if (kept_.empty() || slopeTo(point.gain) < lowestSlope_ || slopeTo(point.gain) > highestSlope_) {
        kept_.push_back(kept_.empty() ? point : last_);
        lowestSlope_ = -HUGE_VAL;
        highestSlope_ = HUGE_VAL;
    }
    last_ = point;
    if (point.seconds == kept_.back().seconds) return;
    lowestSlope_ = std::max(lowestSlope_, slopeTo(point.gain - tolerance));
    highestSlope_ = std::min(highestSlope_, slopeTo(point.gain + tolerance));
}

GainCurve CurveThinner::finish() && {
    if (!kept_.empty() && last_.gain != kept_.back().gain) kept_.push_back(last_);
    return std::move(kept_);
}

} // namespace poise
