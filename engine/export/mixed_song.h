#pragma once

#include "engine/render/mix_result.h"

namespace poise {

/// A finished mix, and the means to do more with it: what every export starts from.
struct MixedSong {
    std::string_view title;
    const Session& session;
    const MixResult& result;
    const File& audio;
    Workers& workers;
    const ProgressListener& listener;

    double seconds() const noexcept { return static_cast<double>(result.song.samples) / result.song.sampleRateHz; }

    /// The numbers of the tracks in each group that has any.
    std::map<Group, std::vector<std::size_t>> groups() const {
        std::map<Group, std::vector<std::size_t>> members;
        for (std::size_t i = 0; i < session.tracks.size(); ++i) members[session.tracks[i].role->group].push_back(i);
        return members;
    }
};

} // namespace poise
