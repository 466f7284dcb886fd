#pragma once

#include <optional>
#include <string>
#include <vector>

namespace poise {

struct Chunks;

/// What a recorder or a DAW wrote into a file's `iXML` and `bext` chunks.
struct RecorderNotes {
    std::vector<std::string> channelNames{}; ///< None, or one for each channel, of which some may be empty.
    std::optional<double> stampSeconds{};    ///< When it starts, usually since midnight.
    std::string fileName{};                  ///< The one that the recorder gave it.
};

/// Damaged notes are read as far as they make sense.
RecorderNotes readRecorderNotes(const Chunks& chunks, std::size_t channels, int sampleRateHz);

/// The body of an `iXML` chunk that names these channels.
std::string ixmlNaming(const std::vector<std::string>& channelNames);

} // namespace poise
