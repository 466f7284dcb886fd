#include "tests/helpers/signals.h"

#include <cmath>
#include <numbers>
#include <random>

namespace poise::test {

void Audio::inBlocks(std::size_t blockFrames, const std::function<void(const AudioBlock&)>& take) const {
    std::vector<const float*> pointers(channels.size());
    for (std::size_t at = 0; at < frames(); at += blockFrames) {
        for (std::size_t c = 0; c < channels.size(); ++c) pointers[c] = &channels[c][at];
        take({pointers, std::min(blockFrames, frames() - at)});
    }
}

Audio mono(Samples samples, int rateHz) {
    return {{std::move(samples)}, rateHz};
}

Audio dualMono(const Samples& samples, int rateHz) {
    return {{samples, samples}, rateHz};
}

Samples silence(double seconds, int rateHz) {
    return Samples(static_cast<std::size_t>(std::lround(seconds * rateHz)));
}

Samples sine(double seconds, double peakDbfs, double hz, int rateHz, double phaseDegrees) {
    Samples samples = silence(seconds, rateHz);
    for (std::size_t i = 0; i < samples.size(); ++i) {
        const double cycles = hz * static_cast<double>(i) / rateHz + phaseDegrees / 360.0;
        samples[i] = static_cast<float>(std::sin(2.0 * std::numbers::pi * cycles));
    }
    return gained(samples, peakDbfs);
}

Samples noise(double seconds, double rmsDbfs, unsigned seed, int rateHz) {
    std::mt19937 random(seed);
    std::normal_distribution<float> normal;
    Samples samples = silence(seconds, rateHz);
    for (float& sample : samples) sample = normal(random);
    return gained(samples, rmsDbfs);
}

Samples hits(double seconds, double first, double period, unsigned seed) {
    Samples samples = noise(seconds, -16.0, seed);
    for (std::size_t i = 0; i < samples.size(); ++i) {
        const double t = static_cast<double>(i) / 48000.0 - first;
        samples[i] *= t < 0.0 ? 0.0F : static_cast<float>(std::exp(-std::fmod(t, period) / 0.06));
    }
    return samples;
}

Samples joined(const std::vector<Samples>& parts) {
    Samples whole;
    for (const Samples& part : parts) whole.insert(whole.end(), part.begin(), part.end());
    return whole;
}

Samples summed(const std::vector<Samples>& parts) {
    Samples sum;
    for (const Samples& part : parts) {
        sum.resize(std::max(sum.size(), part.size()));
        for (std::size_t i = 0; i < part.size(); ++i) sum[i] += part[i];
    }
    return sum;
}

Audio summed(const std::vector<Audio>& parts) {
    Audio sum = parts.at(0);
    for (const Audio& part : std::span(parts).subspan(1))
        for (std::size_t c = 0; c < sum.channels.size(); ++c)
            sum.channels[c] = summed(std::vector{sum.channels[c], part.channels.at(c)});
    return sum;
}

Samples gained(Samples samples, double gainDb) {
    const double gain = std::pow(10.0, gainDb / 20.0);
    for (float& sample : samples) sample = static_cast<float>(sample * gain);
    return samples;
}

double largestDifference(const Samples& a, const Samples& b) {
    if (a.size() != b.size()) return INFINITY;
    double largest = 0.0;
    for (std::size_t i = 0; i < a.size(); ++i) {
        const double difference = std::abs(static_cast<double>(a[i]) - b[i]);
        if (std::isnan(difference)) return INFINITY;
        largest = std::max(largest, difference);
    }
    return largest;
}

double rmsDb(const Samples& samples) {
    double energy = 0.0;
    for (const double sample : samples) energy += sample * sample;
    return 10.0 * std::log10(energy / static_cast<double>(samples.size()));
}

} // namespace poise::test
