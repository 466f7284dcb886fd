#pragma once

#include "engine/io/audio_reader.h"

namespace poise::listening {

/// Part of a sound, in samples.
struct Cut {
    int sampleRateHz = 0;
    std::size_t first = 0, frames = 0;

    double startSeconds() const noexcept { return static_cast<double>(first) / sampleRateHz; }
    double seconds() const noexcept { return static_cast<double>(frames) / sampleRateHz; }
};

/// A short mono or stereo sound, held in memory.
class Clip {
public:
    /// From a reader that has not been read. It is folded to stereo and resampled as need be, and padded with silence.
    Clip(std::unique_ptr<AudioReader> reader, const Cut& cut);

    /// The channels must be equally long.
    Clip(std::vector<std::vector<float>> channels, int sampleRateHz)
        : sampleRateHz_(sampleRateHz), channels_(std::move(channels)), soundFrames_(frames()) {}

    int sampleRateHz() const noexcept { return sampleRateHz_; }
    std::span<const std::vector<float>> channels() const noexcept { return channels_; }
    std::size_t frames() const noexcept { return channels_.front().size(); }

    /// How many of its frames come before any padding.
    std::size_t soundFrames() const noexcept { return soundFrames_; }

    /// Drops what lies beyond so many frames.
    void shorten(std::size_t frames);

    /// Mono goes to both ears.
    void makeStereo();

    /// The anchor filter of ITU-R BS.1534-3: flat to the cut-off, and past its 50 dB by 8/7 of that. It has no delay.
    void lowPass(double cutoffHz);

    /// In and out, by a raised cosine.
    void fade(double inSeconds, double outSeconds);

    /// The clip must outlive it.
    std::unique_ptr<AudioReader> play() const;

private:
    int sampleRateHz_;
    std::vector<std::vector<float>> channels_;
    std::size_t soundFrames_;
};

} // namespace poise::listening
