#pragma once

#include "engine/export/mixed_song.h"
#include "engine/io/audio_reader.h"

#include <set>

namespace poise {

/// What a DAW can do.
struct DawAbilities {
    double mostFaderGain, mostAutomationGain; ///< As factors.
    std::set<Container> containers;
    std::size_t pickableChannels; ///< It can play one of a file's first so many alone.
    bool splitsPairs;             ///< The two sides of a track may be two tracks, panned hard.
    bool playsMono = true;        ///< A mono file feeds both sides at its full level. If not, it is made stereo.
};

/// The audio that one of a DAW's tracks plays.
struct DawClip {
    std::filesystem::path original; ///< Empty if the DAW cannot play that, and it is to be converted.
    std::string fileName;           ///< For a copy or a conversion. No other clip's file has it, in any letter case.
    AudioInfo info;                 ///< Of the file that is played.
    std::size_t channel = 0;        ///< From 1, or zero for all.
    std::size_t track = 0;          ///< In the session.
    double startSeconds = 0.0, seconds = 0.0;
};

/// For each track, one clip, or a left and a right.
std::vector<std::vector<DawClip>> chooseClips(const MixedSong& song, const DawAbilities& daw);

/// A WAV file of what the mixer heard of a clip's track, at the track's own rate and level. A mono track fills
/// both sides of a stereo clip.
[[nodiscard]] PendingFile convertedFile(const DawClip& clip, const MixedSong& song, const std::filesystem::path& path);

} // namespace poise
