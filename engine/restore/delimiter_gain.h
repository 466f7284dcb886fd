#pragma once

#include "engine/io/audio_reader.h"
#include "engine/io/file.h"
#include "engine/support/progress.h"
#include "engine/support/workers.h"

namespace poise::restore {

/// A sound that can be read again and again.
using Opener = std::function<std::unique_ptr<AudioReader>()>;

/// The gain that undoes a sound's limiting, scaled so that the sound keeps its loudness. It lies in a nameless file in
/// the system's temporary folder, which takes 11 MB for each minute.
class DelimiterGain {
public:
    /// `weights` is empty for Poise's own model.
    DelimiterGain(const Opener& open, const std::filesystem::path& weights, Workers& workers,
                  const ProgressListener& listener);

    /// False for silence, and where the model finds no ceiling. The gain is then 1 throughout.
    bool changesAnything() const noexcept { return length_ > 0; }

    /// At these samples of a sound with this rate. Past the end it holds its last value.
    void read(std::size_t first, int sampleRateHz, std::span<float> gains) const;

private:
    PendingFile spool_;
    std::size_t length_ = 0;
    int sampleRateHz_ = 44100;
    float scale_ = 1.0F;
};

/// The source times the curve, with only `share` of that in parallel with the source itself.
std::unique_ptr<AudioReader> withGain(std::unique_ptr<AudioReader> source, std::shared_ptr<const DelimiterGain> curve,
                                      double share = 1.0);

} // namespace poise::restore
