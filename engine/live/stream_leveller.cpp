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
    const double blockLufs = meterDb(blockPower);
    riseDbPerSecond_ = shortfallLu_ = 0.0;
    followRide(hop.rideDb);
    // A scene or a mute has brought back what the boost was making up for.
    constexpr double returnLu = 3.0;
    if (hop.expectedLufs > std::exchange(expectedLufs_, hop.expectedLufs) + returnLu) expect(hop.expectedLufs);

    const bool performs = hop.activity == Activity::performing && blockLufs > hop.expectedLufs + faintestItemLu;
    const bool tooLoud = hop.activity != Activity::resting && blockLufs > levelLufs_;
    if (!performs && !tooLoud) return rest(hop);
    restSeconds_ = 0.0;
    resumed_ = false;

    constexpr double knockLu = 10.0; // A knock on a microphone must not turn down what follows.
    integrate(std::min(blockPower, dbToPower(std::max(levelLufs_, hop.expectedLufs) + knockLu)));
    boundEstimate(blockPower, hop);
    aim(hop);
}

/// A short memory holds little but what the faders are now correcting, which must not be corrected twice.
void StreamLeveller::followRide(double rideDb) noexcept {
    if (item_.blocks == 0 || std::min(itemSeconds(), timing_.memorySeconds) > openingSeconds) return;
    const double change = dbToPower(rideDb);
    for (double* power : {&item_.power, &item_.phrasePower, &item_.barPower}) *power *= change;
    for (double& power : item_.loudestPhrases) power *= change;
}

void StreamLeveller::rest(const Hop& hop) noexcept {
    constexpr double asideGaps = 4.0; // A break for one player may be a part of the song.
    restSeconds_ += LevelTracker::hopSeconds / (hop.activity == Activity::resting ? 1.0 : asideGaps);
    constexpr double gapSeconds = 1.5;
    if (restSeconds_ > gapSeconds) endItem();
    // The next item may be as loud as the sound check, so any boost is given up before its first notes.
    if (restSeconds_ > timing_.holdSeconds && !resumed_) goalLufs_ = std::max(levelLufs_, hop.expectedLufs);
}

void StreamLeveller::expect(double lufs) noexcept {
    item_.power = std::max(item_.power, dbToPower(lufs));
    item_.loudestPhrases.fill(item_.power);
}

void StreamLeveller::integrate(double blockPower) noexcept {
    constexpr double phraseSeconds = 4.0;
    const std::size_t slots = item_.loudestPhrases.size();
    const std::size_t blocksPerSlot =
        static_cast<std::size_t>(std::lround(timing_.passageSeconds / LevelTracker::hopSeconds)) / slots;
    double& loudest = item_.loudestPhrases[item_.blocks / blocksPerSlot % slots];
    if (item_.blocks++ % blocksPerSlot == 0) loudest = 0.0;
    const auto stepOf = [this](double seconds) { return LevelTracker::hopSeconds / std::min(itemSeconds(), seconds); };
    item_.phrasePower += stepOf(phraseSeconds) * (blockPower - item_.phrasePower);
    item_.barPower += stepOf(1.0) * (blockPower - item_.barPower);
    loudest = std::max(loudest, std::min(item_.phrasePower, item_.barPower)); // The longer mean is slow to fall.
    if (blockPower < item_.power * dbToPower(itemGateLu)) return;
    item_.power += stepOf(timing_.memorySeconds) * (blockPower - item_.power);
    item_.outputRatio += stepOf(timing_.memorySeconds) * (blockPower / dbToPower(levelLufs_) - item_.outputRatio);
}

/// One song may run into another. The estimate is therefore never far under the present phrase, nor over every phrase
/// for longer than a verse lasts. A start that has been raised gives its boost back as it grows,
/// and at once if the whole band comes in.
void StreamLeveller::boundEstimate(double blockPower, const Hop& hop) noexcept {
    constexpr double loudestBlockLu = 5.0;
    item_.power = std::max(item_.power, std::min(blockPower * dbToPower(-loudestBlockLu), dbToPower(hop.expectedLufs)));
    const double loudestPhraseLu = std::clamp(2.5 - boostDb(hop) / 2.0, 0.5, 2.5);
    item_.power = std::max(item_.power, item_.phrasePower * dbToPower(-loudestPhraseLu));
    if (itemSeconds() > timing_.passageSeconds)
        item_.power = std::min(item_.power, std::ranges::max(item_.loudestPhrases));
}

void StreamLeveller::aim(const Hop& hop) noexcept {
    // Within this the gain stands still. The less of an item has been heard, the less its mean says.
    const double toleranceLu = 0.5 + std::min(timing_.doubtSeconds / itemSeconds(), 4.0);

    // Most songs grow, so their mean so far lags. What has come out too loud is made up for in what follows.
    const double itemLufs = meterDb(item_.power) + std::clamp(meterDb(item_.outputRatio), 0.0, 1.5);
    const double softestLufs = hop.expectedLufs - mostStreamBoostDb;
    goalLufs_ = std::max(std::clamp(levelLufs_, itemLufs - toleranceLu, itemLufs + toleranceLu), softestLufs);
    if (hop.activity != Activity::performing || itemSeconds() < timing_.doubtSeconds) return;
    shortfallLu_ = std::max(0.0, softestLufs - itemLufs);

    // A gate closes late, so this hop tells best whether the sound is dying away.
    if (hop.power > item_.phrasePower * dbToPower(-6.0))
        riseDbPerSecond_ = itemSeconds() < openingSeconds ? timing_.firstRiseDbPerSecond : timing_.laterRiseDbPerSecond;
}

void StreamLeveller::glide() noexcept {
    // A small cut is made gently, and a large one at once, as the limiter would otherwise have to make it.
    constexpr double gentleDb = 1.0;
    constexpr double gentleSeconds = 0.5;
    constexpr double hastySeconds = 0.1;
    const double cutDb = goalLufs_ - levelLufs_;
    const double dbPerSecond = cutDb > 0.0 ? cutDb / gentleSeconds + std::max(0.0, cutDb - gentleDb) / hastySeconds
                                           : std::max(cutDb / hastySeconds, -riseDbPerSecond_);
    levelLufs_ += dbPerSecond * frameSeconds;
}

} // namespace poise
