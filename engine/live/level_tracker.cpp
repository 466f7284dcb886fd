#include "engine/live/level_tracker.h"

namespace poise {
namespace {

constexpr std::size_t hopsInBlock = 4;
constexpr double accidentLu = 15.0;
constexpr double faintLufs = -42.0;

} // namespace

LevelTracker::LevelTracker(const ChannelSetup& setup, bool talker) noexcept
    : learner_(setup.role->isStruckRarely()), talker_(talker), voice_(setup.role->isVocal() || talker),
      usualLufs_(setup.levelLufs), locked_(usualLufs_ && !setup.stillLearning) {
    if (usualLufs_ && !locked_) learner_.startAt(*usualLufs_);
    if (usualLufs_) startAt(setup.openingLufs.value_or(*usualLufs_));
}

void LevelTracker::unlock() noexcept {
    learner_.reset();
    locked_ = false;
    checking_ = true;
}

void LevelTracker::lock() noexcept {
    locked_ = usualLufs_.has_value();
    checking_ = false;
}

double LevelTracker::thresholdLufs() const noexcept {
    if (!usualLufs_) return LevelLearner::floorLufs;
    constexpr double belowUsualLu = 10.0; // As offline.
    return *usualLufs_ - belowUsualLu + std::clamp((recentLufs() - *usualLufs_) / 2.0, -3.0, 6.0);
}

void LevelTracker::add(const Hop& hop) noexcept {
    hops_[hopsHeard_++ % hops_.size()] = hop;
    if (hopsHeard_ < hopsInBlock) return;
    double blockPower = 0.0;
    double bleedPower = 0.0;
    for (std::size_t age = 0; age < hopsInBlock; ++age) {
        blockPower += hopBefore(age).power / hopsInBlock;
        bleedPower += hopBefore(age).power * hopBefore(age).bleedShare / hopsInBlock;
    }
    blockLufs_ = meterDb(blockPower);

    // Two people may talk at once, so what is as loud as the talker's own voice is theirs.
    const bool talkedOver = hop.talkedOver && (!usualLufs_ || blockLufs_ < *usualLufs_ - 3.0);
    const bool bleed = talkedOver || bleedPower > mostBleedShare() * blockPower;
    const bool noise = isNoise();
    if (!locked_ && (bleed || noise)) learner_.passOver();
    if (!locked_ && !bleed && !noise) learn(blockPower);

    // The thesis's 5 dB would hold the gate open on bleed, once a phrase had opened it.
    constexpr double hysteresisLu = 2.0;
    gate_ = GateState::closed;
    if (trigger_(blockLufs_, thresholdLufs(), thresholdLufs() - hysteresisLu) && !noise)
        gate_ = bleed ? GateState::bleed : GateState::open;
    // Somebody may sing into a talker's microphone, and a held note is as steady as noise, but far louder.
    constexpr double softerLu = 6.0;
    const bool loud = blockLufs_ > usualLufs_.value_or(zeroLuInLufs) - softerLu;
    sounding_ = !bleed && (loud || !noise) && blockLufs_ > thresholdLufs() - softerLu;
    if (usualLufs_) addBlock(hop.underLead);
}

/// The softer a sound, the less of it need be explained for it to be bleed. Instruments that play one riff explain much
/// of each other, so they get more of the benefit of the doubt than a voice.
double LevelTracker::mostBleedShare() const noexcept {
    if (!usualLufs_) return voice_ ? 0.6 : 0.8;
    const double softness = std::clamp((*usualLufs_ - blockLufs_ - 2.0) / 5.0, 0.0, 1.0);
    return voice_ ? std::lerp(0.6, 0.45, softness) : std::lerp(0.9, 0.6, softness);
}

/// Speech has a dip between its words at least once a second. An instrument may hold a note, so there only what is
/// faint and does not even decay is taken for hum.
bool LevelTracker::isNoise() const noexcept {
    constexpr double leastDipLu = 6.0;
    constexpr double humVariesLu = 4.0;
    if (!talker_ && (usualLufs_ || blockLufs_ > faintLufs)) return false;
    const auto extremes =
        std::ranges::minmax(std::span(hops_).first(std::min(hopsHeard_, hops_.size())), {}, &Hop::power);
    const double lowestLufs = meterDb(extremes.min.power);
    return talker_ ? blockLufs_ < lowestLufs + leastDipLu : meterDb(extremes.max.power) < lowestLufs + humVariesLu;
}

bool LevelTracker::playedThroughBlock() const noexcept {
    if (!playing() || !blocks_[(hopsHeard_ + blocks_.size() - 3) % blocks_.size()].played) return false;
    return hopBefore(0).bleedShare <= mostBleedShare() && meterDb(hopBefore(0).power) > thresholdLufs();
}

void LevelTracker::learn(double blockPower) noexcept {
    learner_.add(blockPower);
    const auto level = learner_.levelLufs();
    // So faint a sound may be a player who is only tuning up, unless it goes on.
    if (!level || (checking_ && !usualLufs_ && *level < faintLufs && learner_.unsure())) return;
    if (!usualLufs_ || std::abs(*level - *usualLufs_) > 3.0) startAt(*level);
    usualLufs_ = level;
}

void LevelTracker::startAt(double lufs) noexcept {
    blocks_.fill({});
    earlierLufs_.fill(lufs);
    recentLufs_.value = lufs;
}

void LevelTracker::addBlock(bool underLead) noexcept {
    constexpr std::size_t longestAccident = 30;
    const bool open = gate_ == GateState::open;
    if (open) blocksOfAccident_ = blockLufs_ > recentLufs() + accidentLu ? blocksOfAccident_ + 1 : 0;
    const bool played = open && (blocksOfAccident_ == 0 || blocksOfAccident_ > longestAccident);

    // A mean of powers would let one shout hold the fader down for as long as it is remembered.
    constexpr double mostWeightLu = 8.0;
    const double lufs = std::min({blockLufs_, recentLufs() + mostWeightLu, *usualLufs_ + 2.0 * accidentLu});
    blocks_[hopsHeard_ % blocks_.size()] = {dbToPower(lufs), played, played && underLead};
    currentLufs_ = meanLufs(&Block::played);
    if (played && currentLufs_) recentLufs_(*currentLufs_);
    const double lastLufs = earlierLufs_[(hopsHeard_ - 1) % earlierLufs_.size()];
    earlierLufs_[hopsHeard_ % earlierLufs_.size()] = played ? currentLufs_.value_or(lastLufs) : lastLufs;
}

/// The shorter comparison finds a fade soon, and the longer is not misled by one loud bar in it.
bool LevelTracker::fading() const noexcept {
    const auto fallLu = [this](std::size_t hops) {
        const std::size_t size = earlierLufs_.size();
        return earlierLufs_[(hopsHeard_ + size - hops) % size] - earlierLufs_[hopsHeard_ % size];
    };
    return fallLu(25) > 2.0 || fallLu(50) > 3.5;
}

std::optional<double> LevelTracker::meanLufs(bool Block::*counts) const noexcept {
    constexpr double leastBlocks = 8.0;
    double sum = 0.0;
    double count = 0.0;
    for (const Block& block : blocks_) {
        if (!(block.*counts)) continue;
        sum += block.power;
        ++count;
    }
    return count >= leastBlocks ? std::optional(meterDb(sum / count)) : std::nullopt;
}

} // namespace poise
