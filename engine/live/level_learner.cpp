#include "engine/live/level_learner.h"

#include "models/dsp/decibels.h"

#include <algorithm>
#include <utility>

namespace poise {
namespace {

constexpr double blocksToKnow = 15.0;
constexpr double blocksToTrust = 40.0;
constexpr double blocksRemembered = 600.0;

/// No instrument stays this near to full scale; a howl or a faulty cable does.
bool isBlast(double power) {
    return power > dbToPower(-6.0);
}

} // namespace

bool LevelLearner::Account::farBelow(double blockPower) const noexcept {
    return blockPower > power * dbToPower(12.0);
}

bool LevelLearner::Account::farAbove(double blockPower) const noexcept {
    return blockPower < power * dbToPower(-10.0);
}

void LevelLearner::Account::add(double blockPower) noexcept {
    if (farBelow(blockPower) || blocks < 0.5) *this = {};
    if (farAbove(blockPower)) return;
    blocks = std::min(blocks + 1.0, blocksRemembered);
    power += (blockPower - power) / blocks;
    loudest = std::max(loudest, blockPower);
}

void LevelLearner::startAt(double lufs) noexcept {
    believed_ = {dbToPower(lufs), 2.0 * blocksToTrust, dbToPower(lufs)};
}

void LevelLearner::add(double blockPower) noexcept {
    // Or the accidents of a whole evening would add up.
    louder_.blocks *= 1.0 - 1.0 / blocksRemembered;
    blocksFarLouder_ = believed_.farBelow(blockPower) ? blocksFarLouder_ + 1 : 0;
    const bool faint = blockPower < dbToPower(floorLufs);

    if (believed_.blocks == 0.0 || believed_.farBelow(blockPower)) {
        if (faint || (isBlast(blockPower) && levelLufs())) return;
        louder_.add(blockPower);
        if (louder_.blocks >= std::min(believed_.blocks, blocksToTrust)) {
            believed_ = std::exchange(louder_, {});
            quieter_ = {};
        }
    } else if (!believed_.farAbove(blockPower)) {
        believed_.add(blockPower);
    } else if (!faint && !playsRarely_ && (believed_.blocks < blocksToTrust || isBlast(believed_.power))) {
        quieter_.add(blockPower);
        if (quieter_.blocks >= 3.0 * std::min(believed_.blocks, blocksToTrust)) believed_ = std::exchange(quieter_, {});
    }
}

void LevelLearner::passOver() noexcept {
    constexpr double blocksForgotten = 0.15;
    if (playsRarely_ || levelLufs()) return;
    believed_.blocks = std::max(0.0, believed_.blocks - blocksForgotten);
}

double LevelLearner::doubtLu() const noexcept {
    constexpr double blocksOfDoubt = 60.0;
    constexpr double likelyLufs = -32.0; // A fainter sound may be no more than a player tuning up.
    constexpr int longestKnock = 5;
    if (levelLufs() && blocksFarLouder_ > longestKnock && louder_.blocks > 0.0)
        return powerToDb(louder_.power / believed_.power);
    if (!levelLufs() || believed_.blocks >= blocksOfDoubt) return 0.0;
    const double loudest = playsRarely_ ? believed_.power : believed_.loudest; // It may never play for 6 s.
    return powerToDb(std::max(loudest, dbToPower(likelyLufs)) / believed_.power) * (blocksOfDoubt - believed_.blocks) /
           (blocksOfDoubt - blocksToKnow);
}

std::optional<double> LevelLearner::levelLufs() const noexcept {
    return believed_.blocks >= blocksToKnow ? levelOfPower(believed_.power) : std::nullopt;
}

bool LevelLearner::unsure() const noexcept {
    return believed_.blocks < 2.0 * blocksToTrust;
}

} // namespace poise
