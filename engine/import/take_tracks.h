#pragma once

#include "engine/io/find_audio.h"
#include "engine/session/session.h"

namespace poise {

/// Takes out of `files` those that are in the list of a take, and returns a track for each of its channels among them,
/// with the name and role that it had in the show. The take's mixes stay only if they are all that there is.
///
/// Throws an `InputError` if the `inputs` hold several takes, except for files that they name one by one.
std::vector<Track> extractTakeTracks(std::vector<FoundFile>& files, std::span<const std::filesystem::path> inputs,
                                     JobContext& job);

/// A talker's microphone on a stage hears the whole band, and a mix of files has nothing to turn it down in the songs.
void warnOfTalkersInTake(std::span<const Track> tracks, Warnings& warnings);

} // namespace poise
