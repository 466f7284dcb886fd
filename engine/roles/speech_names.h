#pragma once

#include <span>
#include <string>
#include <vector>

namespace poise {

/// What a name says that a track of a talk is. Talkers' tracks are named after people, so "Tom" and "Viola" say
/// nothing.
enum class NamedAs { nothing, talker, music, effect };

/// Reads the names of one recording's tracks, as `readTrackNames` does those of a song.
std::vector<NamedAs> readSpeechNames(std::span<const std::string> names);

} // namespace poise
