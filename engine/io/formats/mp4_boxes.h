#pragma once

#include "engine/io/formats/core_audio_layout.h"
#include "engine/io/formats/file_section.h"

#include <optional>

/// What FFmpeg does not tell of an MP4 or QuickTime file. The boxes are those of ISO/IEC 14496-12.
namespace poise {

/// The contents of the boxes that are reached through boxes of these types.
std::vector<FileSection> boxesAt(const FileSection& parent, std::initializer_list<std::string_view> route);

/// A piece of a track's media, and where its edit list plays it.
struct Mp4Edit {
    double startSeconds, mediaSeconds, seconds;
};

struct Mp4AudioTrack {
    std::string name{};
    LayoutWriter writer = LayoutWriter::other;
    std::string channelLayout{}; ///< For `coreAudioLayout`.
    bool isAmbisonic = false;    ///< As the spatial audio of a 360-degree film is.
    std::vector<Mp4Edit> edits{};
};

/// In the order of the file.
std::vector<Mp4AudioTrack> audioTracksIn(const FileSection& mp4);

} // namespace poise
