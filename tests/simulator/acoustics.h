#pragma once

#include "tests/helpers/signals.h"

#include <array>
#include <cmath>

/// How sound gets about a stage. All audio is at 48 kHz.
namespace poise::test {

inline constexpr int stageRateHz = 48000;

inline std::size_t samplesIn(double seconds) {
    return static_cast<std::size_t>(std::lround(seconds * stageRateHz));
}

/// A source as a distant microphone hears it: 3 to 12 ms late, with its treble dulled, and with as much again of a
/// reverberation that dies in 0.4 s. The seed stands for where the two are.
Samples acrossStage(const Samples& source, unsigned seed);

/// The way from the loudspeakers back into a microphone: 20 ms, and a resonance with a Q of 5.
class FeedbackPath {
public:
    static constexpr double delaySeconds = 0.02;

    /// `gainDb` is that at the top of the resonance.
    FeedbackPath(double resonanceHz, double gainDb);

    /// Adds to a microphone's block what was played earlier, and returns the RMS level of that. The microphone clips
    /// at full scale. A block must not be longer than the delay.
    double addTo(std::span<float> microphone);
    void play(std::span<const float> loudspeaker);

private:
    double gain_, cosine_, alpha_;
    std::array<double, 2> state_{};
    Samples travelling_;
};

} // namespace poise::test
