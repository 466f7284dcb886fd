#include "engine/session/track_audio.h"

#include <algorithm>

namespace poise {

TrackSource TrackSource::ofFile(std::filesystem::path file, FilePart part) {
    TrackSource source{{Clip{.part = std::move(part)}}};
    source.clips.front().files.push_back(std::move(file));
    return source;
}

std::vector<std::filesystem::path> TrackSource::files() const {
    std::vector<std::filesystem::path> all;
    for (const Clip& clip : clips)
        for (const std::filesystem::path& file : clip.files)
            if (std::ranges::count(all, file) == 0) all.push_back(file);
    return all;
}

double TrackSource::startSeconds() const noexcept {
    return clips.empty() ? 0.0 : std::ranges::min_element(clips, {}, &Clip::startSeconds)->startSeconds;
}

TrackSource TrackSource::side(std::size_t number) const {
    TrackSource mono = *this;
    for (Clip& clip : mono.clips)
        clip.part.channels = {clip.part.channels.empty() ? number : clip.part.channels.at(number - 1)};
    return mono;
}

} // namespace poise
