#pragma once

#include "engine/live/core_types.h"
#include "models/dsp/smoothing.h"

#include <algorithm>

/// The gate and the pre-amp of Ward (2017), whose equation numbers these are. Each takes one frame at a time.
namespace poise {

inline MovingAverage frameAverage(double seconds, double first = 0.0) noexcept {
    return {smoothingStep(seconds, FrameClock::framesPerSecond), first};
}

/// 5.8
struct SchmittTrigger {
    bool open = false;

    bool operator()(double level, double upper, double lower) noexcept {
        return open = open ? level >= lower : level > upper;
    }
};

/// The gate of the thesis, by its equations 5.8 and 5.9, on unweighted energy. Its threshold only ever rises.
class DynamicGate {
public:
    bool operator()(double power) noexcept {
        constexpr double scale = 0.251;      // -6 dB
        constexpr double hysteresis = 0.316; // -5 dB
        upper_ = std::max(upper_, scale * longTerm_(power));
        return trigger_(shortTerm_(power), upper_, hysteresis * upper_);
    }

    double thresholdDbfs() const noexcept { return powerToDb(upper_); }

private:
    MovingAverage shortTerm_ = frameAverage(0.1), longTerm_ = frameAverage(5.0);
    double upper_ = dbToPower(-50.0);
    SchmittTrigger trigger_;
};

/// The pre-amp of the thesis, by its equation 5.10, which brings a channel's peaks to one level.
class PreAmp {
public:
    explicit PreAmp(double peakDbfs) noexcept : wantedPeak_(dbToAmplitude(peakDbfs)) {}

    void follow(double peak) noexcept { peak_.value = std::max(peak, peak_(peak)); }

    /// The gain that follows `gainDb`, for a frame in which the channel is active.
    double next(double gainDb) noexcept {
        constexpr double faintestPeak = 1e-5;
        if (gainDb != lastDb_) gain_.value = dbToAmplitude(gainDb);
        return lastDb_ = 2.0 * powerToDb(gain_(wantedPeak_ / std::max(peak_.value, faintestPeak)));
    }

private:
    double wantedPeak_, lastDb_ = 0.0;
    MovingAverage peak_ = frameAverage(10.0);
    MovingAverage gain_ = frameAverage(1.0, 1.0); // The thesis gives no figure for this.
};

} // namespace poise
