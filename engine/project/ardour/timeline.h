#pragma once

#include "engine/project/xml_project.h"

#include <optional>
#include <vector>

namespace poise::ardour {

/// A position or a length, in seconds or in quarter notes.
struct Time {
    double amount = 0.0;
    bool isInBeats = false;
};

/// How a session counts time. Up to Ardour 6 it counts samples. Since Ardour 7, a time is "a" and a count of
/// superclocks, or "b" and a count of ticks that the tempo map turns into seconds.
class Timeline {
public:
    Timeline(const XmlProject& xml, double formatVersion);

    double sampleRateHz() const noexcept { return sampleRateHz_; }

    /// Empty if the text is not a time.
    std::optional<Time> parse(std::string_view text) const;
    std::string textOf(Time time) const;

    double secondsAt(Time position) const;
    double beatsAt(Time position) const;

    /// The time of the sample on which a position falls.
    double onSample(Time position) const;

private:
    /// It holds until the next. In a ramp, the tempo changes by the same amount in each beat.
    struct Tempo {
        double seconds, beats;
        double beatsPerSecond;
        double rise = 0.0; ///< Of `beatsPerSecond`, in each beat.
    };

    void readTempos(const XmlProject& xml, pugi::xml_node map);

    double sampleRateHz_, superclocksPerSecond_;
    bool countsSamples_;
    std::vector<Tempo> tempos_;
};

} // namespace poise::ardour
