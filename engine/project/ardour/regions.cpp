#include "engine/project/ardour/regions.h"

#include <cmath>
#include <numbers>
#include <numeric>

namespace poise::ardour {
namespace {

/// One end of a region.
struct FadeEnd {
    const char *element, *inverse, *oldInverse, *active;
    bool rises;
};

constexpr FadeEnd fadeInEnd{"FadeIn", "InverseFadeIn", "InvFadeIn", "fade-in-active", true};
constexpr FadeEnd fadeOutEnd{"FadeOut", "InverseFadeOut", "InvFadeOut", "fade-out-active", false};

/// Its curves count time from its own start.
struct Fade {
    GainCurve own = unityGain();
    GainCurve beneath{{0.0, 0.0}};
    double seconds = 0.0;
};

class RegionReader {
public:
    RegionReader(const SessionXml& session, PointBudget& budget)
        : session_(session), timeline_(session.timeline()), budget_(budget),
          usesFades_(session.option("use-region-fades").attribute("value").as_bool(true)) {}

    Region read(pugi::xml_node element) {
        Region region = placeOf(element);
        const Fade in = fadeAt(element, fadeInEnd);
        const Fade out = fadeAt(element, fadeOutEnd);
        const double outStart = region.seconds - out.seconds;
        region.gain = exactProduct(in.own, stretchOf(out.own, -outStart, out.seconds));
        if (element.attribute("envelope-active").as_bool())
            region.gain = exactProduct(region.gain, curveIn(element.child("Envelope")));
        const double gain = session_.number(element, "scale-amplitude", session_.number(element, "scale-gain", 1.0));
        region.gain = scaled(std::move(region.gain), std::clamp(gain, -1e9, 1e9));

        if (!element.attribute("opaque").as_bool(true)) return region;
        GainCurve beneath = stretchOf(in.beneath, 0.0, in.seconds);
        appendStep(beneath, {in.seconds, 0.0});
        appendStep(beneath, {outStart, out.beneath.front().gain});
        for (const GainPoint& point : out.beneath) appendPoint(beneath, {outStart + point.seconds, point.gain});
        region.gainBeneath = std::move(beneath);
        return region;
    }

private:
    /// Since Ardour 7, the length is written "LENGTH@POSITION".
    Region placeOf(pugi::xml_node element) const {
        const std::string_view text = element.attribute("length").value();
        const std::size_t at = text.find('@');
        const Time length = session_.timeIn(element, text.substr(0, at));
        const Time position = session_.timeIn(
            element, at == std::string_view::npos ? element.attribute("position").as_string("0") : text.substr(at + 1));
        const double seconds = length.isInBeats
                                   ? timeline_.secondsAt({timeline_.beatsAt(position) + length.amount, true}) -
                                         timeline_.secondsAt(position)
                                   : length.amount;
        return {element, timeline_.onSample(position), timeline_.onSample({seconds}),
                timeline_.onSample(session_.timeIn(element, element.attribute("start").as_string("0"))), unityGain()};
    }

    GainCurve curveIn(pugi::xml_node holder) {
        return curveOf(readAutomationList(session_, holder.child("AutomationList"), gainRange), timeline_, budget_);
    }

    static bool hasCurve(pugi::xml_node holder) {
        return !holder.child("AutomationList").child("events").empty() && !holder.attribute("default").as_bool();
    }

    /// It is 64 samples long, and keeps the power constant.
    Fade defaultFade(const FadeEnd& end) const {
        const double seconds = 64.0 / timeline_.sampleRateHz();
        const auto sine = [](double part) { return std::sin(part * std::numbers::pi / 2.0); };
        const GainCurve rising = fadeInCurve(seconds, sine);
        const GainCurve falling = fadeOutCurve(seconds, seconds, sine);
        return end.rises ? Fade{rising, falling, seconds} : Fade{falling, rising, seconds};
    }

    /// Ardour reaches the end of a fade's curve on the fade's last sample, and not after it.
    GainCurve endingASampleEarlier(GainCurve curve, double seconds) const {
        const double samples = seconds * timeline_.sampleRateHz();
        for (GainPoint& point : curve) point.seconds *= samples >= 2.0 ? 1.0 - 1.0 / samples : 1.0;
        return curve;
    }

    Fade fadeAt(pugi::xml_node region, const FadeEnd& end) {
        const pugi::xml_node own = region.child(end.element);
        if (!usesFades_ || !own.attribute("active").as_bool(region.attribute(end.active).as_bool(true))) return {};
        if (!hasCurve(own)) return defaultFade(end);

        Fade fade{.own = curveIn(own)};
        fade.seconds = std::max(fade.own.back().seconds, 0.0);
        const pugi::xml_node inverse = region.child(region.child(end.inverse).empty() ? end.oldInverse : end.inverse);
        if (hasCurve(inverse)) {
            fade.beneath = curveIn(inverse);
        } else {
            fade.beneath = fade.own;
            for (GainPoint& point : fade.beneath) point.gain = 1.0 - point.gain;
        }
        fade.own = endingASampleEarlier(fade.own, fade.seconds);
        fade.beneath = endingASampleEarlier(fade.beneath, fade.seconds);
        // A fade acts only within its own length, whatever values it starts and ends at.
        GainCurve bounded{{0.0, end.rises ? fade.own.front().gain : 1.0}};
        for (const GainPoint& point : fade.own) appendPoint(bounded, point);
        if (end.rises) appendStep(bounded, {fade.seconds, 1.0});
        fade.own = std::move(bounded);
        return fade;
    }

    const SessionXml& session_;
    const Timeline& timeline_;
    PointBudget& budget_;
    bool usesFades_;
};

/// Multiplies a curve by one that is 1 outside its own points. A long region may be covered in thousands of places,
/// so only the points near those are made again.
void multiplyLocally(GainCurve& curve, const GainCurve& factor, PointBudget& budget) {
    auto first = std::ranges::lower_bound(curve, factor.front().seconds, {}, &GainPoint::seconds);
    auto last = std::ranges::upper_bound(curve, factor.back().seconds, {}, &GainPoint::seconds);
    first -= std::min<std::ptrdiff_t>(2, first - curve.begin());
    last += std::min<std::ptrdiff_t>(2, curve.end() - last);
    const GainCurve product = exactProduct(GainCurve(first, last), factor);
    budget.spend(product.size() + static_cast<std::size_t>(curve.end() - last) / 256);
    curve.insert(curve.erase(first, last), product.begin(), product.end());
}

/// Applies to a region what another, which overlaps it on a higher layer, leaves of it.
void cover(Region& lower, const Region& upper, PointBudget& budget) {
    budget.spend(1);
    if (!upper.gainBeneath) return;
    const double start = upper.startSeconds - lower.startSeconds;
    GainCurve left{{start, 1.0}};
    for (const GainPoint& point : stretchOf(*upper.gainBeneath, 0.0, upper.seconds))
        appendPoint(left, {start + point.seconds, point.gain});
    appendStep(left, {start + upper.seconds, 1.0});
    multiplyLocally(lower.gain, left, budget);
}

/// Adds the parts of a region that are heard, so that a take is not read where others hide it.
void addAudibleParts(const Region& region, double sampleRateHz, std::vector<Region>& parts) {
    constexpr double inaudible = 1e-6;
    constexpr double shortestGapSeconds = 1.0;
    const auto addPart = [&](double from, double to) {
        from = std::round(from * sampleRateHz) / sampleRateHz;
        to = std::round(to * sampleRateHz) / sampleRateHz;
        if (to > from)
            parts.push_back({region.element, region.startSeconds + from, to - from, region.offsetSeconds + from,
                             stretchOf(region.gain, from, to)});
    };
    GainCurve gain = stretchOf(region.gain, 0.0, region.seconds);
    appendPoint(gain, {region.seconds, gain.back().gain});
    const auto isHeard = [](const GainPoint& point) { return std::abs(point.gain) > inaudible; };
    double from = 0.0;
    for (auto gap = std::ranges::find_if_not(gain, isHeard); gap != gain.end();) {
        const auto heard = std::find_if(gap, gain.end(), isHeard);
        const double gapEnd = std::prev(heard)->seconds;
        if (gapEnd - gap->seconds >= std::min(shortestGapSeconds, region.seconds - 0.5 / sampleRateHz)) {
            addPart(from, gap->seconds);
            from = gapEnd;
        }
        gap = std::find_if_not(heard, gain.end(), isHeard);
    }
    addPart(from, region.seconds);
}

/// The regions must be in the order of their layers, from the lowest up.
void coverLowerLayers(std::span<Region> regions, PointBudget& budget) {
    std::vector<std::size_t> byStart(regions.size());
    std::iota(byStart.begin(), byStart.end(), 0);
    std::ranges::stable_sort(byStart, {}, [regions](std::size_t i) { return regions[i].startSeconds; });
    for (auto first = byStart.begin(); first != byStart.end(); ++first) {
        const double end = regions[*first].startSeconds + regions[*first].seconds - 1e-7;
        for (auto later = std::next(first); later != byStart.end() && regions[*later].startSeconds < end; ++later)
            cover(regions[std::min(*first, *later)], regions[std::max(*first, *later)], budget);
    }
}

} // namespace

std::vector<Region> audibleRegionsOf(const SessionXml& session, pugi::xml_node playlist, PointBudget& budget) {
    std::vector<std::pair<double, pugi::xml_node>> layered;
    for (const pugi::xml_node element : playlist.children()) {
        budget.spend(1);
        if (std::string_view(element.name()) == "Region" && !element.attribute("muted").as_bool())
            layered.emplace_back(session.number(element, "layering-index", 0.0), element);
    }
    std::ranges::stable_sort(layered, {}, [](const auto& entry) { return entry.first; });

    RegionReader reader(session, budget);
    std::vector<Region> regions;
    for (const auto& entry : layered) {
        Region region = reader.read(entry.second);
        budget.spend(20 + region.gain.size());
        if (region.seconds > 0.0) regions.push_back(std::move(region));
    }
    coverLowerLayers(regions, budget);
    std::vector<Region> parts;
    for (const Region& region : regions) addAudibleParts(region, session.timeline().sampleRateHz(), parts);
    return parts;
}

} // namespace poise::ardour
