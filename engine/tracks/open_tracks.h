#pragma once

#include "engine/io/container.h"
#include "engine/io/job_context.h"
#include "engine/session/session.h"

#include <set>

namespace poise {

/// How many files are open while all the tracks play.
std::size_t openFilesToPlay(std::span<const Track> tracks);

/// How many of the tracks' files are of other kinds than these. A member of a ZIP file is of the kind `zip`.
std::size_t countFilesNotIn(const std::set<Container>& containers, std::span<const Track> tracks);

/// As `reserveOpenFiles`, for work that holds `count` files, and also the tracks' members of ZIP files once those are
/// unpacked.
void reserveOpenFiles(std::span<const Track> tracks, std::size_t count, const JobContext& job);

/// The same for work that only plays the tracks.
inline void reserveOpenFiles(std::span<const Track> tracks, const JobContext& job) {
    reserveOpenFiles(tracks, openFilesToPlay(tracks), job);
}

} // namespace poise
