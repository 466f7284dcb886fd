#include "engine/live/correction.h"

namespace poise {
namespace {

/// How far over the band a solo may be.
constexpr double soloLu = 9.0;

constexpr double quickestBoostDbPerSecond = 4.0;

/// A channel is raised towards the band, but never cut for playing as it was checked. Over a band that has come down
/// it is the feature, and may be a little louder than that.
double wantedDb(double excessLu, double bandLu) noexcept {
    const double loudestLu = bandLu >= 0.0 ? bandLu : std::min(-bandLu / 2.0, 3.0);
    return std::clamp(excessLu, bandLu, loudestLu) - excessLu;
}

/// The slower a boost, the less of it comes before a fade is seen for what it is. Half a decibel a second keeps up with
/// a drift, and a wide limit needs more to be reached. A voice does not ring out, and has only its phrases to rise in.
double boostDbPerSecond(const LevelTracker& tracker, double mostBoostDb) noexcept {
    if (tracker.isVoice()) return quickestBoostDbPerSecond;
    return std::clamp(std::pow(mostBoostDb / 6.0, 2.0), 0.5, quickestBoostDbPerSecond);
}

} // namespace

double Correction::excessLu(const LevelTracker& tracker, double lufs) const noexcept {
    return lufs - *tracker.usualLufs() - acceptedLu_;
}

void Correction::follow(const LevelTracker& tracker, double bandLu, Solos solos, double mostBoostDb) noexcept {
    const auto currentLufs = tracker.currentLufs();
    if (!currentLufs) return rest();
    hopsAtRest_ = 0;
    if (!tracker.playing()) return;

    double db = wantedDb(excessLu(tracker, *currentLufs), bandLu);
    if (solos != Solos::never) {
        const double deepestDb = solos == Solos::always ? 0.0 : deepestCutDb(tracker, bandLu);
        if (db < 0.0) db = std::clamp(deepestDb, db, db + soloLu);
    }
    approach(db, tracker, boostDbPerSecond(tracker, mostBoostDb));
}

/// Only what it plays under the singer can deepen a cut. A solo may begin before the singer's last note, so once they
/// have stopped, only a cut that had lasted is kept.
double Correction::deepestCutDb(const LevelTracker& tracker, double bandLu) noexcept {
    constexpr double lastingSeconds = 5.0;
    constexpr std::size_t longestBreathHops = 20;
    lastingDb_ = std::max(lastingDb_, std::min(evidenceDb_, 0.0));
    const auto lufs = tracker.accompanyingLufs();
    if (!lufs) return ++hopsWithoutLead_ > longestBreathHops ? lastingDb_ : std::min(evidenceDb_, 0.0);
    hopsWithoutLead_ = 0;
    lastingDb_ += (std::min(evidenceDb_, 0.0) - lastingDb_) * LevelTracker::hopSeconds / lastingSeconds;
    return std::min(0.0, wantedDb(excessLu(tracker, *lufs), bandLu));
}

void Correction::followTalker(const LevelTracker& tracker) noexcept {
    if (tracker.currentLufs() && tracker.playing())
        approach(-excessLu(tracker, *tracker.currentLufs()), tracker, quickestBoostDbPerSecond);
}

void Correction::approach(double wantedDb, const LevelTracker& tracker, double mostDbPerSecond) noexcept {
    const double seconds = wantedDb > evidenceDb_ && evidenceDb_ > 0.0 ? 2.5 : 0.75;
    evidenceDb_ += (wantedDb - evidenceDb_) * LevelTracker::hopSeconds / seconds;

    // One level bar does not end a fade, so a boost gathers speed only while the level stays.
    constexpr double dbPerSecondSquared = 4.0;
    secondsSettled_ = tracker.fading() ? 0.0 : secondsSettled_ + LevelTracker::hopSeconds;
    const double dbPerSecond = std::min(dbPerSecondSquared * secondsSettled_, mostDbPerSecond);
    db_ = std::min(evidenceDb_, std::max(db_, 0.0) + dbPerSecond * LevelTracker::hopSeconds);
}

void Correction::rest() noexcept {
    constexpr double longestBreathSeconds = 2.5; // Beyond the time for which there is still a current level.
    if (static_cast<double>(++hopsAtRest_) * LevelTracker::hopSeconds < longestBreathSeconds) return;
    // Whoever was too loud may well come back too loud, so a cut is the slower to go.
    const double seconds = db_ > 0.0 ? 1.0 : 3.0;
    evidenceDb_ = db_ *= 1.0 - LevelTracker::hopSeconds / seconds;
}

void Correction::startAt(double excessLu, double bandLu) noexcept {
    evidenceDb_ = db_ = wantedDb(excessLu, bandLu);
}

void Correction::accept() noexcept {
    acceptedLu_ -= db_;
    evidenceDb_ = db_ = 0.0;
}

void Correction::revert() noexcept {
    evidenceDb_ = db_ -= std::exchange(acceptedLu_, 0.0);
}

} // namespace poise
