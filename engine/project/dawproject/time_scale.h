#pragma once

#include "engine/project/dawproject/source.h"

#include <optional>

namespace poise::dawproject {

enum class TimeUnit { beats, seconds };

/// The unit that an attribute states, if it does.
TimeUnit timeUnitOf(pugi::xml_node element, const char* attribute, TimeUnit otherwise);

/// The unit of a timeline that is in no clip: its own, or else that of the nearest lanes around it.
TimeUnit inheritedTimeUnit(pugi::xml_node timeline);

/// Converts between the song's beats and its seconds. Beat zero is at second zero.
class TempoMap {
public:
    explicit TempoMap(Source& source);

    double secondsAt(double beats) const;
    double beatsAt(double seconds) const;

    bool isConstant() const noexcept { return segments_.size() == 1; }

    /// The times between these two at which the tempo steps, or a ramp starts or ends.
    std::vector<double> changesBetween(double fromSeconds, double toSeconds) const;

    /// Whether the tempo is on a ramp at this time.
    bool rampsAt(double seconds) const;

private:
    /// It lasts until the next. The first and the last have no slope.
    struct Segment {
        double beats, seconds, bpm;
        double slope = 0.0; ///< In bpm for each `rampUnit_`.
    };

    const Segment& segmentAt(double time, double Segment::*unit) const;
    void startSegment(double time, double bpm, double slope);

    std::vector<Segment> segments_;
    TimeUnit rampUnit_ = TimeUnit::beats; ///< A ramp is a straight line in the unit of the tempo's automation.
};

/// A time on a timeline, and the time of its content that plays then.
struct Warp {
    double time, contentTime;
};

/// Converts between the times on one timeline, however deeply it is nested, and the song's seconds.
class TimeScale {
public:
    /// No time in the song is later than this, or earlier than its negative.
    static constexpr double endlessSeconds = 1e9;

    /// That of a timeline whose zero is at this time in the song. The map must outlive it.
    TimeScale(const TempoMap& tempo, TimeUnit unit, double zeroSeconds = 0.0);

    TimeUnit unit() const noexcept { return unit_; }
    double secondsAt(double time) const;
    double timeAt(double seconds) const;

    /// That of content which is placed on this timeline without stretching.
    TimeScale ofContent(TimeUnit unit, Warp start) const;

    /// That of content which is stretched between two warps. Empty if it would all but stand still, or be skipped.
    std::optional<TimeScale> ofWarpedContent(TimeUnit unit, Warp from, Warp to) const;

    /// These two times in the song, and between them each at which this timeline changes its pace.
    std::vector<double> splitAtTempoChanges(double fromSeconds, double toSeconds) const;

    bool rampsAt(double seconds) const { return songUnit_ == TimeUnit::beats && tempo_->rampsAt(seconds); }

private:
    // A time t on this timeline is at zero_ + stretch_ * t in the song, counted in songUnit_.
    const TempoMap* tempo_;
    TimeUnit unit_, songUnit_;
    double zero_, stretch_ = 1.0;
};

} // namespace poise::dawproject
