#pragma once

#include "engine/io/audio_writer.h"
#include "engine/support/warning.h"

#include <functional>

namespace poise {

/// A file that holds one track, or the sum of several, as it is in the mix.
struct Stem {
    std::filesystem::path path;
    std::string name; ///< That of its track or group.
    std::vector<std::size_t> tracks;
};

struct WrittenStem {
    PendingFile file;
    bool passedFullScale = false;
};

/// Writes a stem, and notes whether it passes full scale.
class StemWriter {
public:
    StemWriter(const Stem& stem, const OutputFormat& format) : writer_(stem.path, format) {}

    void write(const AudioBlock& block);
    [[nodiscard]] WrittenStem finish() && { return {std::move(writer_).finish(), peak_ > 1.0F}; }

private:
    AudioWriter writer_;
    float peak_ = 0.0F;
};

/// Plays the song once, and writes these stems in this format.
using StemPass = std::function<std::vector<WrittenStem>(std::span<const Stem> stems, const OutputFormat& format)>;

/// A stem may peak higher than the mix. One that would clip is written again as float, with a warning.
[[nodiscard]] std::vector<PendingFile> writeStems(std::span<const Stem> stems, OutputFormat format,
                                                  const StemPass& pass, Warnings& warnings);

} // namespace poise
