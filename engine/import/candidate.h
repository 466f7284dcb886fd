#pragma once

#include "engine/import/import.h"
#include "engine/io/audio_reader.h"
#include "engine/io/find_audio.h"

/// The steps by which files become tracks, in their order.
namespace poise {

/// A sound on its way to being a track. One that has been joined to another is left with no clips.
struct Candidate {
    Track track;
    AudioInfo info;
    bool inSubFolder = false;
    bool isNamedByNotes = false; ///< It is a whole file, but has the name that its recorder gave the track.

    const FilePart& part() const { return track.source.clips.front().part; }

    /// What belongs together lies in one folder, or in one file if it is a channel or a stream.
    std::filesystem::path home() const;

    /// It reads a sound through if its header does not tell.
    std::size_t exactFrames(Caches& caches) const;
};

/// The file itself, its streams, or a recorder's channels.
std::vector<Candidate> candidatesIn(const FoundFile& found, Multichannel multichannel, JobContext& job);

/// Moves the candidates of each later part of a recording onto the ends of those of its first.
void joinParts(std::span<std::vector<Candidate>> byFile, Parts parts, JobContext& job);

/// Makes one of each set of mono sounds that are named as the channels of surround or ambisonics.
void joinSurroundSets(std::vector<Candidate>& candidates, JobContext& job);

/// Makes one of each left and right that belong together.
void joinPairs(std::vector<Candidate>& candidates, JobContext& job);

/// Makes two of each stereo sound that has a talker on each side, or else warns of it. The candidates have their roles.
/// Returns whether there are new ones.
bool splitTalkers(std::vector<Candidate>& candidates, const ImportOptions& options, JobContext& job);

/// Whether two mono sounds can be channels of one: they are of one file, or have the same rate, clips and length.
bool areInStep(const Candidate& a, const Candidate& b, Caches& caches);

void eraseJoined(std::vector<Candidate>& candidates);

} // namespace poise
