#include "engine/import/candidate.h"

#include "engine/io/reader_adapters.h"
#include "engine/tracks/track_reader.h"

namespace poise {

std::filesystem::path Candidate::home() const {
    const auto file = std::filesystem::absolute(track.source.firstFile()).lexically_normal();
    return part() == FilePart{} ? file.parent_path() : file;
}

std::size_t Candidate::exactFrames(Caches& caches) const {
    return info.exactLength ? info.frames : countFrames(*openTrack(track, caches));
}

bool areInStep(const Candidate& a, const Candidate& b, Caches& caches) {
    if (a.track.source.firstFile() == b.track.source.firstFile()) return true;
    return a.info.sampleRateHz == b.info.sampleRateHz &&
           std::ranges::equal(a.track.source.clips, b.track.source.clips, {}, &Clip::startSeconds,
                              &Clip::startSeconds) &&
           a.exactFrames(caches) == b.exactFrames(caches);
}

void eraseJoined(std::vector<Candidate>& candidates) {
    std::erase_if(candidates, [](const Candidate& each) { return each.track.source.clips.empty(); });
}

} // namespace poise
