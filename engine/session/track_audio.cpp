#include "engine/session/track_audio.h"

#include <algorithm>
#include <set>

namespace poise {

TrackSource TrackSource::ofFile(std::filesystem::path file, FilePart part) {
    TrackSource source{{Clip{.part = std::move(part)}}};
    source.clips.front().files.push_back(std::move(file));
    return source;
}

std::vector<std::filesystem::path> TrackSource::files() const {
    std::vector<std::filesystem::path> all;
    std::set<std::filesystem::path> seen;
    for (const Clip& clip : clips)
        for (const std::filesystem::path& file : clip.files)
            if (seen.insert(file).second) all.push_back(file);
    return all;
}

double TrackSource::startSeconds() const noexcept {
    return clips.empty() ? 0.0 : std::ranges::min_element(clips, {}, &Clip::startSeconds)->startSeconds;
}

bool TrackSource::isEdited() const {
    return envelope != Envelope{} ||
           std::ranges::any_of(clips, [](const Clip& clip) { return clip.edit != ClipEdit{}; });
}

TrackSource TrackSource::side(std::size_t number) const {
    TrackSource mono = *this;
    for (Clip& clip : mono.clips)
        clip.part.channels = {clip.part.channels.empty() ? number : clip.part.channels.at(number - 1)};
    return mono;
}

} // namespace poise
