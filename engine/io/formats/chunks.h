#pragma once

#include "engine/io/container.h"
#include "engine/io/formats/file_section.h"

#include <optional>

namespace poise {

/// The chunks of a WAV, RF64, W64, AIFF or CAF file. Its audio is what is really there: a recorder that loses power
/// leaves a length of zero, or of more or less than it wrote, and a length of 32 bits wraps round at 4 GiB.
struct Chunks {
    struct Chunk {
        std::string name, body;
    };

    std::vector<Chunk> metadata{}; ///< Those that Poise has a use for, in the order of the file.
    bool bigEndian = false;

    std::optional<std::size_t> dataOffset{};
    std::size_t dataBytes = 0;
    std::optional<std::size_t> statedBytes{}; ///< Empty if the header gives no length.
    Patch trueLength{};                       ///< It corrects the header, if that is wrong and can hold the length.
    bool hasMoreAudio = false;                ///< A second chunk of audio follows, or a whole second file.

    /// Empty if there is no such chunk.
    std::string_view operator[](std::string_view name) const noexcept;

    /// What the user should know of a file whose `dataBytes` last so long.
    std::vector<std::string> warnings(double seconds) const;
};

/// libsndfile cannot go back to its header in a pipe, so it writes that again before and after the audio, as in what
/// SoX writes to one. Any other file is returned as it is.
FileSection withoutRepeatedHeaders(const FileSection& file, const Chunks& chunks);

/// A file of another kind has none.
Chunks findChunks(const FileSection& file, Container container);

} // namespace poise
