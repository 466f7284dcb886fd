#pragma once

#include "engine/analysis/speech_bleed.h"
#include "engine/automation/hop_series.h"
#include "engine/balance/solve.h"
#include "models/dsp/decibels.h"

namespace poise {

/// What fader moves are planned from: a session with its static gains, and what is known of its tracks.
struct StaticMix {
    const Session& session;
    const SongFeatures& song;
    std::span<const Activity> activity;
    std::span<const TrackBalance> balance;
    std::span<const PanelMicrophone> panel; ///< Empty unless the mode is speech.

    /// That of a track while it plays, after its static gain.
    double usualPowerOf(std::size_t track) const noexcept {
        return activity[track].power * dbToPower(session.tracks[track].gainDb);
    }

    /// Whether the track's fader may correct its level.
    bool isRidden(std::size_t track) const noexcept {
        const Track& own = session.tracks[track];
        return !activity[track].silent && !own.locked && !own.isFollowing();
    }

    /// How far from its static gain it may do so, which is not at all if it is not ridden.
    Limits rideLimitsDb(std::size_t track) const noexcept { return limitsDbWithin(session.riding.rangeDb, track); }

    /// The same for another range than the session's. A track's own limits still hold.
    Limits limitsDbWithin(double rangeDb, std::size_t track) const noexcept {
        if (!isRidden(track)) return {0.0, 0.0};
        const Channel& channel = session.tracks[track].channel;
        return {-session.amount * channel.mostCutDb.value_or(rangeDb),
                session.amount * channel.mostBoostDb.value_or(rangeDb)};
    }

    /// The microphones of one source keep their balance, so the one that may move least decides for all.
    Limits rideLimitsDb(std::span<const std::size_t> tracks) const noexcept {
        Limits shared{-HUGE_VAL, HUGE_VAL};
        for (const std::size_t track : tracks) {
            const Limits own = rideLimitsDb(track);
            shared = {std::max(shared.lowest, own.lowest), std::min(shared.highest, own.highest)};
        }
        return shared;
    }
};

} // namespace poise
