#pragma once

#include "engine/export/linked_media.h"

namespace poise {

/// One channel of a file.
struct ArdourSource {
    std::filesystem::path file; ///< A full path, as Ardour knows no other for a file outside its own folders.
    std::size_t channel = 0;    ///< From 0.
};

/// The audio that one of Ardour's tracks plays.
struct ArdourRegion {
    std::vector<ArdourSource> sources{}; ///< One, or a left and a right.
    double startSeconds = 0.0, seconds = 0.0;
};

/// The song's own rate, or else the next that Ardour works at. Below 44.1 kHz it renders silence, or fails.
int ardourRateOf(const MixedSong& song);

/// One for each of the song's tracks. What Ardour could not play where it is goes into `media`.
std::vector<ArdourRegion> ardourRegionsOf(const MixedSong& song, const std::filesystem::path& session,
                                          LinkedMedia& media);

} // namespace poise
