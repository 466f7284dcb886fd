#pragma once

#include "models/audio_block.h"

#include <functional>
#include <vector>

namespace poise::test {

using Samples = std::vector<float>;

struct Audio {
    std::vector<Samples> channels;
    int rateHz = 48000;

    std::size_t frames() const { return channels.front().size(); }

    /// Calls `take` with one block of at most `blockFrames` after another.
    void inBlocks(std::size_t blockFrames, const std::function<void(const AudioBlock&)>& take) const;
};

Audio mono(Samples samples, int rateHz = 48000);
Audio dualMono(const Samples& samples, int rateHz = 48000);

Samples silence(double seconds, int rateHz = 48000);
Samples sine(double seconds, double peakDbfs, double hz = 1000.0, int rateHz = 48000, double phaseDegrees = 0.0);

/// White and Gaussian.
Samples noise(double seconds, double rmsDbfs, unsigned seed, int rateHz = 48000);

/// Decaying bursts of noise at `first`, `first + period` and so on, at 48 kHz.
Samples hits(double seconds, double first, double period, unsigned seed);

Samples joined(const std::vector<Samples>& parts);
Samples summed(const std::vector<Samples>& parts);
Samples gained(Samples samples, double gainDb);
Audio summed(const std::vector<Audio>& parts);

double largestDifference(const Samples& a, const Samples& b);
double rmsDb(const Samples& samples);

} // namespace poise::test
