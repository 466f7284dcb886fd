#pragma once

#include "engine/import/import.h"
#include "engine/io/audio_reader.h"
#include "engine/io/find_audio.h"

namespace poise {

/// A sound on its way to being a track.
struct Candidate {
    Track track;
    AudioInfo info;
    bool inSubFolder = false;
    std::optional<double> stampSeconds{};
};

/// The file itself, its stems, or a recorder's channels.
std::vector<Candidate> candidatesIn(const FoundFile& found, Multichannel multichannel, Caches& caches);

/// Makes one of each left and right that belong together.
void joinPairs(std::vector<Candidate>& candidates, JobContext& job);

} // namespace poise
