#pragma once

#include "engine/automation/hop_series.h"
#include "engine/balance/solve.h"

namespace poise {

/// What fader moves are planned from: a session with its static gains, and what is known of its tracks.
struct StaticMix {
    const Session& session;
    const SongFeatures& song;
    std::span<const Activity> activity;
    std::span<const TrackBalance> balance;

    /// Whether the track's fader may correct its level.
    bool isRidden(std::size_t track) const noexcept {
        const Track& own = session.tracks[track];
        return !activity[track].silent && !own.locked && !own.isFollowing();
    }

    /// How far from its static gain it may do so, which is not at all if it is not ridden.
    Limits rideLimitsDb(std::size_t track) const noexcept {
        if (!isRidden(track)) return {0.0, 0.0};
        const Channel& channel = session.tracks[track].channel;
        return {-session.amount * channel.mostCutDb.value_or(session.riding.rangeDb),
                session.amount * channel.mostBoostDb.value_or(session.riding.rangeDb)};
    }
};

} // namespace poise
