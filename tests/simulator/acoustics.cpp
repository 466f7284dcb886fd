#include "tests/simulator/acoustics.h"

#include "models/dsp/decibels.h"
#include "models/dsp/vector_ops.h"

#include <numbers>
#include <random>

namespace poise::test {

Samples acrossStage(const Samples& source, unsigned seed) {
    // Velvet noise: one echo of random sign at a random place in each millisecond.
    constexpr std::size_t echoes = 250;
    constexpr std::size_t millisecond = stageRateHz / 1000;
    const double decay = dbToAmplitude(-60.0 / 400.0);
    std::mt19937 random(seed);
    const std::size_t direct = 3 * millisecond + random() % (9 * millisecond);
    std::vector<std::pair<std::size_t, float>> taps{{direct, 1.0F}};
    for (std::size_t i = 0; i < echoes; ++i) {
        const double gain = std::sqrt(1.0 - decay * decay) * std::pow(decay, i);
        const std::size_t delay = direct + (i + 2) * millisecond + random() % millisecond;
        taps.emplace_back(delay, random() % 2 == 0 ? gain : -gain);
    }

    constexpr std::size_t block = 2048;
    Samples heard(source.size() + taps.back().first);
    for (std::size_t at = 0; at < source.size(); at += block)
        for (const auto& tap : taps)
            addScaled(std::span(source).subspan(at, std::min(block, source.size() - at)), tap.second,
                      &heard[at + tap.first]);
    heard.resize(source.size());

    MovingAverage dulled{-std::expm1(-2.0 * std::numbers::pi * 5000.0 / stageRateHz)};
    for (float& sample : heard) sample = static_cast<float>(dulled(sample + 1e-20));
    return heard;
}

FeedbackPath::FeedbackPath(double resonanceHz, double gainDb)
    : gain_(dbToAmplitude(gainDb)), cosine_(std::cos(2.0 * std::numbers::pi * resonanceHz / stageRateHz)),
      alpha_(std::sqrt(1.0 - cosine_ * cosine_) / (2.0 * 5.0)), travelling_(samplesIn(delaySeconds)) {}

double FeedbackPath::addTo(std::span<float> microphone) {
    double energy = 1e-20;
    // The band-pass filter of Bristow-Johnson's cookbook, whose peak is at 0 dB.
    for (std::size_t i = 0; i < microphone.size(); ++i) {
        const double next = (travelling_[i] + 2.0 * cosine_ * state_[0] - (1.0 - alpha_) * state_[1]) / (1.0 + alpha_);
        const double fedBack = gain_ * alpha_ * (next - state_[1]);
        microphone[i] = static_cast<float>(std::clamp(microphone[i] + fedBack, -1.0, 1.0));
        energy += fedBack * fedBack;
        state_ = {next, state_[0]};
    }
    travelling_.erase(travelling_.begin(), travelling_.begin() + std::ssize(microphone));
    return powerToDb(energy / static_cast<double>(microphone.size()));
}

void FeedbackPath::play(std::span<const float> loudspeaker) {
    travelling_.insert(travelling_.end(), loudspeaker.begin(), loudspeaker.end());
}

} // namespace poise::test
