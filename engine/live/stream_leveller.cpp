#include "engine/live/stream_leveller.h"

#include <numeric>

namespace poise {
namespace {

/// Over the gain that the sound check calls for. What is much softer still has been faded out, or is no programme.
constexpr double mostStreamBoostDb = 12.0;
constexpr double faintestItemLu = -18.0;

constexpr double itemGateLu = -10.0; // As in BS.1770.

/// For so long an item is still finding its level.
constexpr double openingSeconds = 10.0;

} // namespace

void StreamLeveller::add(const Hop& hop) noexcept {
    hops_[hopsHeard_++ % hops_.size()] = hop.power;
    const double blockPower = std::accumulate(hops_.begin(), hops_.end(), 0.0) / static_cast<double>(hops_.size());
    riseDbPerSecond_ = shortfallLu_ = 0.0;

    // A short memory holds little but what the faders are now correcting, which must not be corrected twice.
    if (std::min(itemSeconds(), timing_.memorySeconds) < openingSeconds) {
        itemPower_ *= dbToPower(hop.rideDb);
        phrasePower_ *= dbToPower(hop.rideDb);
    }
    if (!counts(hop, blockPower)) return rest(hop);
    restSeconds_ = 0.0;
    resumed_ = false;
    integrate(blockPower, hop);
    aim(hop);
}

bool StreamLeveller::counts(const Hop& hop, double blockPower) const noexcept {
    const double blockLufs = meterDb(blockPower);
    if (hop.activity != Activity::performing) return hop.activity == Activity::aside && blockLufs > levelLufs_;
    return blockLufs > hop.expectedLufs + faintestItemLu && blockPower > itemPower_ * dbToPower(itemGateLu);
}

void StreamLeveller::rest(const Hop& hop) noexcept {
    constexpr double asideGaps = 4.0; // A break for one player, or a very soft passage, may be a part of the song.
    restSeconds_ += LevelTracker::hopSeconds / (hop.activity == Activity::resting ? 1.0 : asideGaps);
    if (restSeconds_ > timing_.gapSeconds) endItem();
    // The next item may be as loud as the sound check, so any boost is given up before its first notes.
    if (blocks_ == 0 && !resumed_) goalLufs_ = std::max(levelLufs_, hop.expectedLufs);
}

void StreamLeveller::endItem() noexcept {
    blocks_ = 0;
    itemPower_ = phrasePower_ = 0.0;
}

void StreamLeveller::integrate(double blockPower, const Hop& hop) noexcept {
    constexpr double phraseSeconds = 4.0;
    constexpr double loudestPhraseLu = 2.5;
    constexpr double entryLu = 7.0;
    constexpr double accidentLu = 10.0;
    constexpr std::size_t blocksPerSecond = 10;

    // The whole band has come in after a soft start that was raised. All before it says nothing of the song.
    const double blockLufs = meterDb(blockPower);
    if (blockLufs > levelLufs_ + entryLu && levelLufs_ < hop.expectedLufs - 3.0) {
        endItem();
        goalLufs_ = std::max(goalLufs_, std::min(blockLufs, hop.expectedLufs));
    }
    const double power = std::min(blockPower, dbToPower(std::max(levelLufs_, hop.expectedLufs) + accidentLu));
    double& loudest = loudestPhrases_[blocks_ / blocksPerSecond % loudestPhrases_.size()];
    if (blocks_++ % blocksPerSecond == 0) loudest = 0.0;
    itemPower_ += (power - itemPower_) * LevelTracker::hopSeconds / std::min(itemSeconds(), timing_.memorySeconds);
    phrasePower_ += (power - phrasePower_) * LevelTracker::hopSeconds / std::min(itemSeconds(), phraseSeconds);
    loudest = std::max(loudest, phrasePower_);

    // One song may run into another. The estimate is therefore never far under the present phrase, nor over every
    // phrase for longer than a verse lasts.
    itemPower_ = std::max(itemPower_, phrasePower_ * dbToPower(-loudestPhraseLu));
    if (blocks_ > blocksPerSecond * loudestPhrases_.size())
        itemPower_ = std::min(itemPower_, std::ranges::max(loudestPhrases_));
}

void StreamLeveller::aim(const Hop& hop) noexcept {
    // Within this the gain stands still. The less of an item has been heard, the less its mean says.
    const double toleranceLu = 0.5 + std::min(2.0 * timing_.doubtSeconds / itemSeconds(), 4.0);
    const double itemLufs = meterDb(itemPower_);
    const double softestLufs = hop.expectedLufs - mostStreamBoostDb;
    goalLufs_ = std::max(std::clamp(goalLufs_, itemLufs - toleranceLu, itemLufs + toleranceLu), softestLufs);
    if (hop.activity != Activity::performing || itemSeconds() < timing_.doubtSeconds) return;
    shortfallLu_ = std::max(0.0, softestLufs - itemLufs);

    // A gate closes late, so this hop tells best whether the sound is dying away.
    if (hop.power > phrasePower_ * dbToPower(-6.0))
        riseDbPerSecond_ = itemSeconds() < openingSeconds ? timing_.firstRiseDbPerSecond : timing_.laterRiseDbPerSecond;
}

void StreamLeveller::glide() noexcept {
    // A small cut is made gently, and a large one at once, as the limiter would otherwise have to make it.
    constexpr double gentleDb = 2.0;
    constexpr double gentleSeconds = 1.0;
    constexpr double hastySeconds = 0.1;
    const double cutDb = goalLufs_ - levelLufs_;
    const double dbPerSecond = cutDb > 0.0 ? cutDb / gentleSeconds + std::max(0.0, cutDb - gentleDb) / hastySeconds
                                           : std::max(cutDb / hastySeconds, -riseDbPerSecond_);
    levelLufs_ += dbPerSecond * frameSeconds;
}

} // namespace poise
