#include "engine/project/ardour/timeline.h"

#include "engine/support/limits.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <cmath>
#include <map>

namespace poise::ardour {
namespace {

constexpr double ticksPerBeat = 1920.0;

/// Ardour writes its greatest number for "never". Within these limits, no sum or product of times overflows.
constexpr Limits timeLimits{-1e9, 1e9};

double numberWithin(const XmlProject& xml, pugi::xml_node element, const char* name, double otherwise, Limits limits) {
    const double number = xml.number(element, name, otherwise);
    if (!limits.hold(number)) xml.fail(element, fmt::format("<{}> has no usable {}", element.name(), name));
    return number;
}

/// From "BEATS:TICKS".
double beatsOfTempo(const XmlProject& xml, pugi::xml_node tempo) {
    const auto parts = splitAt(":", tempo.attribute("quarters").value());
    const auto beats = parts.size() == 2 ? parseNumber(parts[0]) : std::nullopt;
    const auto ticks = parts.size() == 2 ? parseNumber(parts[1]) : std::nullopt;
    if (!beats || !ticks) xml.fail(tempo, "a tempo has no position in beats");
    return timeLimits.clamp(*beats + *ticks / ticksPerBeat);
}

} // namespace

Timeline::Timeline(const XmlProject& xml, double formatVersion)
    : sampleRateHz_(numberWithin(xml, xml.root(), "sample-rate", 0.0, {1e3, 1e6})),
      superclocksPerSecond_(
          numberWithin(xml, xml.root().child("TempoMap"), "superclocks-per-second", 282'240'000.0, {1e3, 1e10})),
      countsSamples_(formatVersion < 7000) {
    readTempos(xml, xml.root().child("TempoMap"));
    if (tempos_.empty()) tempos_.push_back({0.0, 0.0, 2.0});
}

void Timeline::readTempos(const XmlProject& xml, pugi::xml_node map) {
    // A marker that restarts the count of bars has a position and a tempo too.
    std::multimap<double, pugi::xml_node> points;
    for (const char* section : {"Tempos", "MusicTimes"})
        for (const pugi::xml_node point : map.child(section).children())
            points.emplace(timeLimits.clamp(xml.number(point, "sclock", 0.0) / superclocksPerSecond_), point);

    double endOfRamp = 0.0;
    bool rampsToNext = false;
    for (const auto& [seconds, point] : points) {
        const pugi::xml_node element = point.child("Tempo").empty() ? point : point.child("Tempo");
        const double notesPerMinute = numberWithin(xml, element, "npm", 0.0, {0.01, 1e5});
        const double toBeatsPerSecond = 4.0 / numberWithin(xml, element, "note-type", 4.0, {0.01, 1e3}) / 60.0;
        const Tempo tempo{seconds, beatsOfTempo(xml, point), notesPerMinute * toBeatsPerSecond};
        if (!tempos_.empty()) {
            Tempo& last = tempos_.back();
            const double beats = tempo.beats - last.beats;
            if (beats < 0.0) xml.fail(element, "its tempos are out of order");
            // Ardour 7.3 can mark a tempo as a ramp and still play it steadily. The next position tells which it does.
            if (beats >= 0.5 / ticksPerBeat && std::abs(last.seconds + beats / last.beatsPerSecond - seconds) > 1e-5)
                last.rise = ((rampsToNext ? tempo.beatsPerSecond : endOfRamp) - last.beatsPerSecond) / beats;
        }
        tempos_.push_back(tempo);
        endOfRamp = numberWithin(xml, element, "enpm", notesPerMinute, {0.01, 1e5}) * toBeatsPerSecond;
        rampsToNext = endOfRamp != tempo.beatsPerSecond && element.attribute("continuing").as_bool();
    }
}

std::optional<Time> Timeline::parse(std::string_view text) const {
    const bool isInBeats = text.starts_with('b');
    const bool isInSuperclocks = text.starts_with('a');
    const auto count = parseNumber(text.substr(isInBeats || isInSuperclocks ? 1 : 0));
    if (!count) return std::nullopt;
    if (isInBeats) return Time{timeLimits.clamp(*count / ticksPerBeat), true};
    return Time{timeLimits.clamp(*count / (isInSuperclocks ? superclocksPerSecond_ : sampleRateHz_))};
}

std::string Timeline::textOf(Time time) const {
    if (time.isInBeats) return fmt::format("b{:.0f}", time.amount * ticksPerBeat);
    if (countsSamples_) return fmt::format("{:.0f}", time.amount * sampleRateHz_);
    return fmt::format("a{:.0f}", time.amount * superclocksPerSecond_);
}

double Timeline::secondsAt(Time position) const {
    if (!position.isInBeats) return position.amount;
    const auto next = std::ranges::upper_bound(tempos_.begin() + 1, tempos_.end(), position.amount, {}, &Tempo::beats);
    const Tempo& tempo = *std::prev(next);
    const double steadySeconds = (position.amount - tempo.beats) / tempo.beatsPerSecond;
    if (tempo.rise == 0.0 || steadySeconds < 0.0) return timeLimits.clamp(tempo.seconds + steadySeconds);
    return timeLimits.clamp(tempo.seconds + std::log1p(std::max(tempo.rise * steadySeconds, -1.0)) / tempo.rise);
}

double Timeline::beatsAt(Time position) const {
    if (position.isInBeats) return position.amount;
    const auto next =
        std::ranges::upper_bound(tempos_.begin() + 1, tempos_.end(), position.amount, {}, &Tempo::seconds);
    const Tempo& tempo = *std::prev(next);
    const double seconds = position.amount - tempo.seconds;
    const double steadySeconds =
        tempo.rise == 0.0 || seconds < 0.0 ? seconds : std::expm1(tempo.rise * seconds) / tempo.rise;
    return timeLimits.clamp(tempo.beats + tempo.beatsPerSecond * steadySeconds);
}

double Timeline::onSample(Time position) const {
    constexpr double roundingError = 1e-4;
    return std::floor(secondsAt(position) * sampleRateHz_ + roundingError) / sampleRateHz_;
}

} // namespace poise::ardour
