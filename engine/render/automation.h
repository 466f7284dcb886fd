#pragma once

#include "models/audio_block.h"

namespace poise {

struct GainPoint {
    double seconds, gain;
};

/// A gain, as a factor, that runs in straight lines from point to point and holds after the last.
using GainCurve = std::vector<GainPoint>;

/// Of a curve that is not empty.
double gainAt(const GainCurve& curve, double seconds);

/// A filter that keeps few of the points that it is given, in one pass, by the swinging-door method.
class CurveThinner {
public:
    /// The curve will pass within `tolerance` of it. Times must rise.
    void add(GainPoint point, double tolerance);

    GainCurve finish() &&;

private:
    GainCurve kept_;
    GainPoint last_{};
    double lowestSlope_ = 0.0, highestSlope_ = 0.0; ///< Of the lines from the last kept point that pass all since.
};

/// Every move of a ride.
struct Automation {
    std::vector<GainCurve> tracks; ///< Before pan and master.
    GainCurve master;              ///< With its limiter.
};

/// A recorder that turns a ride into automation curves. Each curve is within 0.1 dB, and closer wherever its track can
/// be heard, so that the errors together stay 66 dB under the mix.
class AutomationRecorder {
public:
    /// `lines` is 1 or 2 for each track.
    AutomationRecorder(std::span<const std::size_t> lines, int sampleRateHz);

    /// The next of the tracks' audio, within one step of the core.
    void hear(const AudioBlock& inputs);

    /// The gains that the last sample heard has.
    void endStep(std::span<const double> gains);

    /// The master's gain for each of the next samples.
    void addMaster(std::span<const float> gains);

    Automation finish() &&;

private:
    struct Lane {
        std::size_t lines;
        double energy = 0.0;
        double lastPower = 0.0, lastGain = 0.0;
        CurveThinner thinner{};
    };

    double secondsAt(std::size_t sample) const noexcept { return static_cast<double>(sample) / sampleRateHz_; }
    void passOnLastStep();

    std::vector<Lane> lanes_;
    int sampleRateHz_;
    std::size_t heard_ = 0, stepStart_ = 0, masterSamples_ = 0;
    double mixEnergy_ = 0.0, lastMixPower_ = 0.0;
    CurveThinner master_;
};

} // namespace poise
