#include "engine/render/automation.h"

#include "models/dsp/vector_ops.h"

#include <cmath>
#include <utility>

namespace poise {
namespace {

constexpr double widestError = 0.011;  // Under 0.1 dB either way.
constexpr double finestError = 0.0005; // -66 dB.

} // namespace

double gainAt(const GainCurve& curve, double seconds) {
    const auto after = std::ranges::upper_bound(curve, seconds, {}, &GainPoint::seconds);
    if (after == curve.begin()) return curve.front().gain;
    if (after == curve.end()) return curve.back().gain;
    const GainPoint& before = *std::prev(after);
    return std::lerp(before.gain, after->gain, (seconds - before.seconds) / (after->seconds - before.seconds));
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

AutomationRecorder::AutomationRecorder(std::span<const std::size_t> lines, int sampleRateHz)
    : sampleRateHz_(sampleRateHz) {
    for (const std::size_t count : lines) lanes_.push_back({count});
}

void AutomationRecorder::hear(const AudioBlock& inputs) {
    std::size_t line = 0;
    for (Lane& lane : lanes_)
        for (const std::size_t end = line + lane.lines; line < end; ++line)
            lane.energy += dot(inputs[line], inputs[line].data());
    heard_ += inputs.frames;
}

void AutomationRecorder::endStep(std::span<const double> gains) {
    if (stepStart_ > 0) passOnLastStep();
    const auto samples = static_cast<double>(heard_ - stepStart_);
    lastMixPower_ = 0.0;
    for (std::size_t i = 0; i < lanes_.size(); ++i) {
        Lane& lane = lanes_[i];
        if (stepStart_ == 0) lane.thinner.add({0.0, gains[i]}, 0.0);
        lane.lastPower = std::exchange(lane.energy, 0.0) / samples;
        lane.lastGain = gains[i];
        lastMixPower_ += lane.lastPower * gains[i] * gains[i];
    }
    mixEnergy_ += lastMixPower_ * samples;
    stepStart_ = heard_;
}

/// An error at the end of a step is heard in that step and the next, so the point waits until both are known.
void AutomationRecorder::passOnLastStep() {
    const double mixPower = std::max(lastMixPower_, mixEnergy_ / static_cast<double>(stepStart_));
    const auto samples = static_cast<double>(std::max<std::size_t>(heard_ - stepStart_, 1));
    for (Lane& lane : lanes_) {
        const double power = std::max({lane.lastPower, lane.energy / samples, 1e-30});
        const double share = finestError * std::sqrt(mixPower / (static_cast<double>(lanes_.size()) * power));
        lane.thinner.add({secondsAt(stepStart_ - 1), lane.lastGain}, std::min(share, widestError * lane.lastGain));
    }
}

void AutomationRecorder::addMaster(std::span<const float> gains) {
    for (const double gain : gains) master_.add({secondsAt(masterSamples_++), gain}, finestError * gain);
}

Automation AutomationRecorder::finish() && {
    if (stepStart_ > 0) passOnLastStep();
    Automation automation{{}, std::move(master_).finish()};
    for (Lane& lane : lanes_) automation.tracks.push_back(std::move(lane.thinner).finish());
    return automation;
}

} // namespace poise
