#pragma once

#include "engine/io/audio_reader.h"
#include "engine/io/job_context.h"

namespace poise {

/// One of a file's audio streams.
struct FoundSound {
    std::size_t stream = 0; ///< As in `FilePart`. It is zero for the one sound of an ordinary file.
    std::string name;       ///< The stream's title if it has one of its own, and otherwise made from the file's name.
    AudioInfo info;
};

/// A stem file holds a mix and its stems, which are the same sound twice.
enum class StemFile { asMix, asStems };

/// Screen and call recorders give each source a stream of its own. A stream that cannot be read is passed over with a
/// warning.
std::vector<FoundSound> soundsIn(const std::filesystem::path& path, StemFile stemFile, JobContext& job);

/// A label from within a file, made fit to be the name of a track and so of another file.
std::string asTrackName(std::string_view label);

} // namespace poise
