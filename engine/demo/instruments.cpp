#include "engine/demo/instruments.h"

#include "models/dsp/biquad.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace poise::demo {
namespace {

constexpr double turn = 2.0 * std::numbers::pi;

double hzOf(int midiNote) {
    return 440.0 * std::exp2((midiNote - 69) / 12.0);
}

/// Samples `wave(seconds)`, with fades so that it neither starts nor ends on a click.
template <class Wave>
Sound play(double seconds, double attackSeconds, Wave wave) {
    constexpr double releaseSeconds = 0.04;
    Sound sound(static_cast<std::size_t>(seconds * sampleRateHz));
    for (std::size_t i = 0; i < sound.size(); ++i) {
        const double t = static_cast<double>(i) / sampleRateHz;
        sound[i] = static_cast<float>(wave(t) * std::min({1.0, t / attackSeconds, (seconds - t) / releaseSeconds}));
    }
    return sound;
}

/// A band-pass with a peak gain of 1.
BiquadFilter resonator(double hz, double bandwidthHz) {
    const double radius = std::exp(-std::numbers::pi * bandwidthHz / sampleRateHz);
    const double gain = (1.0 - radius * radius) / 2.0;
    return {{gain, 0.0, -gain, -2.0 * radius * std::cos(turn * hz / sampleRateHz), radius * radius}};
}

} // namespace

Sound kick() {
    return play(0.35, 0.0005, [](double t) {
        const double cycles = 52.0 * t + 2.6 * (1.0 - std::exp(-t / 0.022)); // The pitch falls from 170 Hz.
        return std::tanh(1.8 * std::sin(turn * cycles) * std::exp(-t / 0.12));
    });
}

Sound snare(Random& random) {
    auto wires = resonator(3500.0, 5000.0);
    return play(0.3, 0.0005, [&](double t) {
        return 0.55 * std::sin(turn * 190.0 * t) * std::exp(-t / 0.05) +
               0.8 * wires(random.bipolar()) * std::exp(-t / 0.09);
    });
}

Sound hiHat(Random& random, double decaySeconds) {
    auto first = resonator(9000.0, 5000.0);
    auto second = first;
    return play(5.0 * decaySeconds, 0.0005,
                [&](double t) { return 1.5 * second(first(random.bipolar())) * std::exp(-t / decaySeconds); });
}

Sound bass(int midiNote, double seconds) {
    return play(seconds, 0.004, [hz = hzOf(midiNote)](double t) {
        double sum = 0.0;
        for (int harmonic = 1; harmonic <= 6; ++harmonic)
            sum += std::sin(turn * harmonic * hz * t) * std::exp(-t * 1.5 * harmonic) / harmonic;
        return 0.6 * sum;
    });
}

// Karplus and Strong's string: a burst of noise goes round a delay that dulls it each time.
Sound pluckedString(Random& random, int midiNote, double seconds) {
    const double period = sampleRateHz / hzOf(midiNote);
    std::vector<double> delay(static_cast<std::size_t>(period));
    auto pick = resonator(900.0, 2500.0);
    for (double& sample : delay) sample = 1.5 * pick(random.bipolar());

    const double fraction = period - std::floor(period);
    std::size_t position = 0;
    double previous = 0.0;
    return play(seconds, 0.001, [&](double) {
        double& slot = delay[position++ % delay.size()];
        const double out = slot;
        slot = 0.99 * std::lerp(out, previous, fraction);
        previous = out;
        return out;
    });
}

Sound electricPiano(int midiNote, double seconds) {
    return play(seconds, 0.003, [hz = hzOf(midiNote)](double t) {
        const double phase = turn * hz * t;
        return std::sin(phase + 1.4 * std::exp(-t / 0.4) * std::sin(phase)) * std::exp(-t / 1.3);
    });
}

Sound voice(int midiNote, double seconds, Vowel vowel) {
    std::array formants{resonator(vowel.firstHz, 160.0), resonator(vowel.secondHz, 180.0), resonator(2900.0, 250.0)};
    double phase = 0.0;
    return play(seconds, 0.04, [&, hz = hzOf(midiNote)](double t) {
        const double scoop = -0.03 * std::exp(-t / 0.04);
        const double vibrato = 0.012 * std::min(1.0, t / 0.5) * std::sin(turn * 5.5 * t);
        phase += turn * hz * (1.0 + scoop + vibrato) / sampleRateHz;
        // Harmonics that fall by a fifth each, summed in closed form.
        constexpr double ratio = 0.8;
        const double folds = std::sin(phase) / (1.0 + ratio * ratio - 2.0 * ratio * std::cos(phase));
        return 0.25 * std::sin(phase) + 0.7 * formants[0](folds) + 0.5 * formants[1](folds) + 0.5 * formants[2](folds);
    });
}

} // namespace poise::demo
