#pragma once

#include <span>
#include <string>
#include <vector>

namespace poise {

/// What a name says that a track of a talk is. Talkers' tracks are named after people, so "Tom" and "Viola" say
/// nothing.
enum class NamedAs {
    nothing,
    talker,
    likelyMusic, ///< "Intro" may be spoken, and "Sting" or "Sarah Music" may be a person.
    music,
    effect,
};

constexpr bool suggestsMusic(NamedAs name) noexcept {
    return name == NamedAs::music || name == NamedAs::likelyMusic;
}

/// Reads the names of one recording's tracks, as `readTrackNames` does those of a song.
std::vector<NamedAs> readSpeechNames(std::span<const std::string> names);

} // namespace poise
