#pragma once

#include "engine/io/audio_reader.h"
#include "engine/session/mixer_state.h"
#include "engine/support/gain_curve.h"

#include <array>

namespace poise {

/// A fader plays a track through the gain, pan and mute of its strip.
class Fader {
public:
    /// Few enough that a step of one track and of the bus stay in the cache.
    static constexpr std::size_t stepFrames = 4096;

    /// Unless `automation` is null, it takes the place of the strip's gain, and must outlive the fader.
    Fader(std::unique_ptr<AudioReader> reader, ChannelStrip strip, double masterGainDb = 0.0,
          const GainCurve* automation = nullptr);
    Fader(const Track& track, const ChannelStrip& strip, int sampleRateHz, Caches& caches, double masterGainDb = 0.0,
          const GainCurve* automation = nullptr);

    /// Adds the track's next `frames`, at most `stepFrames`, to a stereo bus. After its end it adds nothing.
    void addTo(float* left, float* right, std::size_t frames);

private:
    std::unique_ptr<AudioReader> reader_;
    const GainCurve* automation_;
    std::array<float, 2> gains_{};
    std::size_t played_ = 0;
};

/// Writes the next `frames` of the sum of these faders, in order, to a left and a right.
void playInto(std::span<Fader> faders, std::span<float* const> stereo, std::size_t frames);

} // namespace poise
