#pragma once

#include "engine/analysis/activity.h"
#include "engine/session/session.h"
#include "models/dsp/decibels.h"

namespace poise::test {

/// A song that has features and no audio: steady tracks, each of which plays for some of its 100 blocks.
struct MadeUpSong {
    static constexpr std::size_t blocks = 100;

    Session session;
    SongFeatures features{.sampleRateHz = 48000, .samples = 480000, .tracks = {}};

    void add(const std::string& name, std::string_view role, double lufs, std::size_t first = 0,
             std::size_t end = blocks) {
        session.tracks.push_back({.name = name, .role = findRole(role)});
        TrackFeatures& track = features.tracks.emplace_back();
        track.channels = 1;
        for (std::size_t block = 0; block < blocks; ++block)
            track.blockPowers.push_back(block >= first && block < end ? static_cast<float>(dbToPower(lufs)) : 0.0F);
    }

    std::vector<Activity> activity() const { return findActivity(features, rolesOf(session.tracks)); }
};

} // namespace poise::test
