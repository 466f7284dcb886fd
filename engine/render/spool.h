#pragma once

#include "engine/io/audio_writer.h"
#include "engine/support/progress.h"

namespace poise {

/// A spool holds a stereo mix as floats, in a nameless file, from when it is metered until it is written. That spares
/// reading every track again.
class Spool {
public:
    /// It lies beside `path`, on the disk that must have room for the mix anyway.
    explicit Spool(const std::filesystem::path& path) : scratch_(path) {}

    void append(const AudioBlock& stereo);

    /// Writes all that it holds, after a gain. The file appears when it is committed.
    [[nodiscard]] PendingFile write(const std::filesystem::path& path, const OutputFormat& format, double gainDb,
                                    const ProgressListener& listener) const;

private:
    PendingFile scratch_; ///< Block after block, each as its left and then its right.
    std::vector<std::size_t> blockFrames_;
    std::size_t bytes_ = 0;
};

} // namespace poise
