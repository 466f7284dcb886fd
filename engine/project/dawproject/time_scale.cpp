#include "engine/project/dawproject/time_scale.h"

#include "engine/project/dawproject/automation.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace poise::dawproject {

TimeUnit timeUnitOf(pugi::xml_node element, const char* attribute, TimeUnit otherwise) {
    const std::string_view word = textOf(element, attribute);
    if (word == "seconds") return TimeUnit::seconds;
    return word == "beats" ? TimeUnit::beats : otherwise;
}

TimeUnit inheritedTimeUnit(pugi::xml_node timeline) {
    return timeline ? timeUnitOf(timeline, "timeUnit", inheritedTimeUnit(timeline.parent())) : TimeUnit::beats;
}

TempoMap::TempoMap(Source& source) {
    const pugi::xml_node tempo = source.root().child("Transport").child("Tempo");
    pugi::xml_node lane = source.root().child("Arrangement").child("TempoAutomation");
    if (!lane) lane = arrangedAutomationOf(source, tempo);
    rampUnit_ = inheritedTimeUnit(lane);

    const auto bpmOf = [&source](pugi::xml_node element) {
        const double bpm = source.value(element, "value", 120.0);
        if (bpm < 1.0 || bpm > 10'000.0) source.fail(element, "the tempo is not between 1 and 10000 bpm");
        return bpm;
    };
    std::vector<Point> points = pointsOf(source, lane, bpmOf);
    for (Point& point : points) point.time = std::max(point.time, 0.0);
    segments_.push_back({0.0, 0.0, points.empty() ? bpmOf(tempo) : points.front().value});
    for (std::size_t i = 0; i < points.size(); ++i) {
        constexpr double shortestRamp = 1e-3;
        const Point& from = points[i];
        const Point& to = points[std::min(i + 1, points.size() - 1)];
        const bool ramps = from.startsRamp && to.time - from.time > shortestRamp;
        startSegment(from.time, from.value, ramps ? (to.value - from.value) / (to.time - from.time) : 0.0);
    }
}

void TempoMap::startSegment(double time, double bpm, double slope) {
    if (slope == 0.0 && segments_.back().slope == 0.0 && bpm == segments_.back().bpm) return;
    segments_.push_back(rampUnit_ == TimeUnit::beats ? Segment{time, secondsAt(time), bpm, slope}
                                                     : Segment{beatsAt(time), time, bpm, slope});
}

const TempoMap::Segment& TempoMap::segmentAt(double time, double Segment::*unit) const {
    return *std::prev(std::ranges::upper_bound(segments_.begin() + 1, segments_.end(), time, {}, unit));
}

double TempoMap::secondsAt(double beats) const {
    const Segment& segment = segmentAt(beats, &Segment::beats);
    const double passed = beats - segment.beats;
    if (segment.slope == 0.0) return segment.seconds + 60.0 * passed / segment.bpm;
    if (rampUnit_ == TimeUnit::beats)
        return segment.seconds + 60.0 / segment.slope * std::log1p(segment.slope * passed / segment.bpm);
    const double reachedBpm = std::sqrt(std::max(0.0, segment.bpm * segment.bpm + 120.0 * segment.slope * passed));
    return segment.seconds + 60.0 * passed / std::midpoint(segment.bpm, reachedBpm);
}

double TempoMap::beatsAt(double seconds) const {
    const Segment& segment = segmentAt(seconds, &Segment::seconds);
    const double passed = seconds - segment.seconds;
    if (segment.slope != 0.0 && rampUnit_ == TimeUnit::beats)
        return segment.beats + segment.bpm / segment.slope * std::expm1(segment.slope * passed / 60.0);
    return segment.beats + (segment.bpm + segment.slope * passed / 2.0) * passed / 60.0;
}

std::vector<double> TempoMap::changesBetween(double fromSeconds, double toSeconds) const {
    std::vector<double> changes;
    for (auto next = std::ranges::upper_bound(segments_, fromSeconds, {}, &Segment::seconds);
         next != segments_.end() && next->seconds < toSeconds; ++next)
        changes.push_back(next->seconds);
    return changes;
}

bool TempoMap::rampsAt(double seconds) const {
    return segmentAt(seconds, &Segment::seconds).slope != 0.0;
}

TimeScale::TimeScale(const TempoMap& tempo, TimeUnit unit, double zeroSeconds)
    : tempo_(&tempo), unit_(unit), songUnit_(unit),
      zero_(unit == TimeUnit::beats ? tempo.beatsAt(zeroSeconds) : zeroSeconds) {}

double TimeScale::secondsAt(double time) const {
    const double inSong = zero_ + stretch_ * time;
    const double seconds = songUnit_ == TimeUnit::beats ? tempo_->secondsAt(inSong) : inSong;
    return std::clamp(seconds, -endlessSeconds, endlessSeconds);
}

double TimeScale::timeAt(double seconds) const {
    return ((songUnit_ == TimeUnit::beats ? tempo_->beatsAt(seconds) : seconds) - zero_) / stretch_;
}

TimeScale TimeScale::ofContent(TimeUnit unit, Warp start) const {
    TimeScale content = *this;
    if (unit == unit_) {
        content.zero_ += stretch_ * start.time;
    } else {
        content = TimeScale(*tempo_, unit, secondsAt(start.time));
        if (unit_ == songUnit_) content.stretch_ = stretch_;
    }
    content.zero_ -= content.stretch_ * start.contentTime;
    return content;
}

std::optional<TimeScale> TimeScale::ofWarpedContent(TimeUnit unit, Warp from, Warp to) const {
    constexpr double mostStretch = 1000.0;
    if (to.contentTime <= from.contentTime) return std::nullopt;
    TimeScale content = *this;
    content.unit_ = unit;
    content.stretch_ *= (to.time - from.time) / (to.contentTime - from.contentTime);
    if (content.stretch_ > mostStretch || content.stretch_ < 1.0 / mostStretch) return std::nullopt;
    content.zero_ += stretch_ * from.time - content.stretch_ * from.contentTime;
    return content;
}

std::vector<double> TimeScale::splitAtTempoChanges(double fromSeconds, double toSeconds) const {
    std::vector<double> times;
    if (songUnit_ == TimeUnit::beats) times = tempo_->changesBetween(fromSeconds, toSeconds);
    times.insert(times.begin(), fromSeconds);
    times.push_back(toSeconds);
    return times;
}

} // namespace poise::dawproject
