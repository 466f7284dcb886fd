#pragma once

#include "engine/live/level_tracker.h"

namespace poise {

/// What one channel's fader should add to its resting gain, before its limits. A cut is made as soon as the channel
/// is too loud; a boost waits for evidence; and when the channel rests, so does its fader.
class Correction {
public:
    /// How a channel may stand out without being turned down.
    enum class Solos { never, whileLeadRests, always };

    Correction() = default;

    /// Goes on from where an earlier one stood.
    Correction(double db, double acceptedLu) noexcept
        : evidenceDb_(db), db_(db), acceptedLu_(acceptedLu), lastingDb_(std::min(db, 0.0)) {}

    /// Call it once a hop, if the tracker has a usual level. `bandLu` is from `BandLevel`.
    void follow(const LevelTracker& tracker, double bandLu, Solos solos, double mostBoostDb) noexcept;

    /// The same for a talker, who is levelled against nobody, and is likely to speak as loudly the next time.
    void followTalker(const LevelTracker& tracker) noexcept;

    /// Starts as if the channel had long been this much louder than usual, in a band at that level.
    void startAt(double excessLu, double bandLu) noexcept;

    /// Takes the way in which the channel now plays for its usual way, so that no correction is called for.
    void accept() noexcept;

    /// Undoes every `accept`.
    void revert() noexcept;

    double db() const noexcept { return db_; }

    /// What `accept` has added to the usual level.
    double acceptedLu() const noexcept { return acceptedLu_; }

    /// How far a level is over the usual level, with that added.
    double excessLu(const LevelTracker& tracker, double lufs) const noexcept;

private:
    double deepestCutDb(const LevelTracker& tracker, double bandLu) noexcept;
    void approach(double wantedDb, const LevelTracker& tracker, double mostDbPerSecond) noexcept;
    void rest() noexcept;

    double evidenceDb_ = 0.0; ///< What has lately been called for. It is ahead of `db_` while the channel fades.
    double db_ = 0.0, acceptedLu_ = 0.0;
    double secondsSettled_ = 0.0; ///< Of playing, since it last faded.
    double lastingDb_ = 0.0;      ///< The part of a cut that has been called for under the singer for some time.
    std::size_t hopsAtRest_ = 0, hopsWithoutLead_ = 0;
};

} // namespace poise
