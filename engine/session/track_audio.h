#pragma once

#include "engine/io/file_part.h"

#include <filesystem>
#include <optional>

/// What decides the samples that reach a track's fader. These are copied and compared whole, so a new field reaches
/// every cache and every excerpt by itself.
namespace poise {

/// Where a track's audio comes from.
struct TrackSource {
    std::vector<std::filesystem::path> files{}; ///< One, the left and right of a split pair, or none on a stage.
    FilePart part{};                            ///< Of its file. A pair's channels are its two files.
    double startSeconds = 0.0;                  ///< Where its audio begins in the song.

    bool operator==(const TrackSource&) const = default;
};

/// What is done to a track's audio before it is analysed or mixed.
struct Processing {
    /// The weights by which it is de-limited, if it is. An empty path stands for Poise's own.
    std::optional<std::filesystem::path> delimiter{};

    bool operator==(const Processing&) const = default;
};

} // namespace poise
