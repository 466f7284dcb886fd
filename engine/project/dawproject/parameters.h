#pragma once

#include "engine/project/dawproject/automation.h"

namespace poise::dawproject {

/// No gain in a project may pass this, which is +120 dB.
constexpr double mostGain = 1e6;

/// The unit in which a parameter or its automation states a gain.
class GainUnit {
public:
    /// That of a parameter, which may be null.
    static GainUnit of(pugi::xml_node parameter);

    /// That of a parameter's automation. Normalized values are parts of the parameter's greatest gain.
    static GainUnit of(pugi::xml_node lane, pugi::xml_node parameter, double greatestGain);

    /// The gain that an element's value stands for, as a factor. It is 1 if there is no value.
    double gainOf(const Source& source, pugi::xml_node element) const;

    double toGain(double value) const;
    double toValue(double gain) const;

    RampScale rampScale() const noexcept { return name_ == "decibel" ? RampScale::decibels : RampScale::linear; }

    /// A normalized value is a fader's position, and the format does not say what gain a position has.
    bool isKnown() const noexcept;

private:
    GainUnit(std::string_view name, double gainOfOne) : name_(name), gainOfOne_(gainOfOne) {}

    std::string_view name_;
    double gainOfOne_;
};

/// The top of a volume parameter's range, as a factor.
double greatestGainOf(const Source& source, pugi::xml_node volume);

// These give what a parameter does along the song: its automation if `lane` has points, and otherwise its value.
// Either element may be null.

/// As factors.
GainCurve gainCurveOf(Source& source, pugi::xml_node parameter, pugi::xml_node lane, const TimeScale& scale);

/// From -1 for the left to 1 for the right.
GainCurve panCurveOf(Source& source, pugi::xml_node parameter, pugi::xml_node lane, const TimeScale& scale);

/// It is 0 while the channel is muted, and otherwise 1.
GainCurve muteCurveOf(Source& source, pugi::xml_node parameter, pugi::xml_node lane, const TimeScale& scale);

} // namespace poise::dawproject
