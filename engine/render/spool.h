#pragma once

#include "engine/io/audio_writer.h"
#include "engine/support/gain_curve.h"
#include "engine/support/progress.h"

namespace poise {

/// A spool holds a stereo mix as floats, in a nameless file, from when it is metered until it is written. That spares
/// reading every track again.
class Spool {
public:
    /// It lies beside `path`, on the disk that must have room for the mix anyway.
    Spool(const std::filesystem::path& path, int sampleRateHz) : scratch_(path), sampleRateHz_(sampleRateHz) {}

    int sampleRateHz() const noexcept { return sampleRateHz_; }
    std::size_t frames() const noexcept { return bytes_ / (2 * sizeof(float)); }

    void append(const AudioBlock& stereo);

    /// Passes on all that it holds, block by block, after a gain.
    void play(const GainCurve& gain, Progress progress, const std::function<void(const AudioBlock&)>& take) const;

    /// Writes that. A mono file gets the left side. The file appears when it is committed.
    [[nodiscard]] PendingFile write(const std::filesystem::path& path, const OutputFormat& format,
                                    const GainCurve& gain, const ProgressListener& listener) const;

private:
    PendingFile scratch_; ///< Block after block, each as its left and then its right.
    int sampleRateHz_;
    std::vector<std::size_t> blockFrames_;
    std::size_t bytes_ = 0;
};

} // namespace poise
