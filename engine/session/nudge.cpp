#include "engine/session/nudge.h"

#include "engine/support/errors.h"
#include "models/dsp/decibels.h"

#include <fmt/format.h>

#include <utility>

namespace poise {

void nudge(Session& session, std::span<const std::string> names, double db) {
    const auto isNamed = [names](const std::string& name) { return std::ranges::count(names, name) > 0; };
    std::vector<double> movesDb;
    for (const Track& track : session.tracks) {
        double share = isNamed(track.name) ? 1.0 : 0.0;
        if (share == 0.0 && track.isFollowing())
            share = static_cast<double>(std::ranges::count_if(track.follows, isNamed)) /
                    static_cast<double>(track.follows.size());
        movesDb.push_back(roundToFaderStep(share * db));
        if (!nudgeLimitsDb.hold(track.nudgeDb + movesDb.back()))
            throw UsageError(
                fmt::format("the nudges of \"{}\" add up to more than {} dB", track.name, nudgeLimitsDb.highest));
    }
    for (std::size_t i = 0; i < movesDb.size(); ++i) {
        if (movesDb[i] == 0.0) continue;
        Track& track = session.tracks[i];
        track.nudgeDb = roundToFaderStep(track.nudgeDb + movesDb[i]);
        track.gainDb = roundToFaderStep(track.gainDb + movesDb[i]);
    }
}

void withoutNudgesOrMutes(Session& session, const std::function<void()>& solve) {
    std::vector<std::pair<double, bool>> setAside;
    for (Track& track : session.tracks) {
        track.gainDb = track.gainBeforeNudgeDb();
        setAside.emplace_back(std::exchange(track.nudgeDb, 0.0), std::exchange(track.muted, false));
    }
    solve();
    for (std::size_t i = 0; i < setAside.size(); ++i) {
        Track& track = session.tracks[i];
        std::tie(track.nudgeDb, track.muted) = setAside[i];
        if (track.nudgeDb != 0.0) track.gainDb = roundToFaderStep(track.gainDb + track.nudgeDb);
    }
}

} // namespace poise
