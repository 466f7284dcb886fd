#pragma once

#include "engine/roles/roles.h"

#include <span>
#include <string>
#include <vector>

namespace poise {

/// What a track's name says about it.
struct NameReading {
    const Role* role = nullptr; ///< Never null in a result; `other` where the name says nothing.
    bool recognised = false;    ///< False where the name says nothing.

    /// The name in lower case, less its track number and its words for microphones and their positions, so that
    /// it is equal for several pick-ups of one performance ("Gtr1_DI", "Gtr1 Mic2") and differs between
    /// performances ("Gtr1", "Gtr2", "Gtr1 dbl").
    std::string instrument;

    /// `instrument` less the words that mark a double, so that it is equal for a part and its doubles.
    std::string part;

    /// The track may be the return of an effect: "Vox Verb", "Plate". Its role is that of the source which the name
    /// gives, or `fx` if it gives none.
    bool isReturn = false;

    /// For a return, the `part` of the track that feeds it: "vox" for "Vox Verb". The song need not have such a track.
    /// Empty if the name gives no source.
    std::string source;

    /// The track decorates the song and does not carry it, whatever its role: "Drum Fill", "Synth Riser".
    bool isOrnament = false;
};

/// Reads the names of one song's tracks, given without folder or extension. They are read together because words
/// that all of them share, such as the song's title, are not evidence. The order of the names does not matter.
std::vector<NameReading> readTrackNames(std::span<const std::string> names);

/// `readTrackNames`, for people who pass file names as well as track names.
std::vector<NameReading> readTrackOrFileNames(std::vector<std::string> names);

} // namespace poise
