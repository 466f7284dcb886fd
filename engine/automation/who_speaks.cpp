#include "engine/automation/who_speaks.h"

namespace poise {
namespace {

/// The power in one microphone for that in another whose talker speaks, each over its usual power.
double relativeSpill(const StaticMix& mix, std::size_t from, std::size_t into) {
    return mix.panel[from].spill[into] * mix.activity[mix.panel[from].track].power /
           mix.activity[mix.panel[into].track].power;
}

/// How far two talkers' microphones are clear of each other, whatever their gains, as a factor on power up to `most`.
double isolationOf(const StaticMix& mix, std::size_t a, std::size_t b, double most) {
    return 1.0 / std::max(std::sqrt(mix.panel[a].spill[b] * mix.panel[b].spill[a]), 1.0 / most);
}

/// Spill lasts as long as the room reverberates.
HopSeries withReverberation(HopSeries powers) {
    const double decay = dbToPower(-60.0 * hopSeconds);
    for (Hop hop = 1; hop < powers.size(); ++hop) powers[hop] = std::max(powers[hop], decay * powers[hop - 1]);
    return powers;
}

/// For each talker, the hops in which their microphone has more than noise, and more than the others explain.
std::vector<HopMask> findOwnVoices(const StaticMix& mix, std::span<const Talker> talkers, Hop window) {
    const double widestMargin = dbToPower(6.0); // A talker's own voice is over the spill by twice the isolation.
    std::vector<HopSeries> lasting;
    for (const Talker& talker : talkers) lasting.push_back(withReverberation(movingMean(talker.powers, window)));
    std::vector<HopMask> voices;
    for (std::size_t into = 0; into < talkers.size(); ++into) {
        HopSeries spill = HopSeries::Zero(lasting[into].size());
        for (std::size_t from = 0; from < talkers.size(); ++from)
            spill =
                spill.max(isolationOf(mix, from, into, widestMargin) * relativeSpill(mix, from, into) * lasting[from]);
        voices.emplace_back(movingMean(talkers[into].powers, window) > spill.max(talkers[into].gate));
    }
    return voices;
}

/// A talker who is raised by much would otherwise win the share with the spill of another.
void cutSpill(const StaticMix& mix, std::span<Talker> talkers, std::span<const HopSeries> gains) {
    const double enoughIsolation = dbToPower(12.0);
    std::vector<HopMask> nearOwnVoice; // The momentary window hides the ends of a turn that is beside a louder one.
    for (Talker& talker : talkers) {
        nearOwnVoice.emplace_back(movingMean(talker.speaks.cast<double>(), momentaryHops + 1) > 0.0);
        talker.spillCut = HopSeries::Ones(talker.powers.size());
    }
    std::size_t leader = 0;
    for (Hop hop = 0; hop < talkers.front().powers.size(); ++hop) {
        for (std::size_t i = 0; i < talkers.size(); ++i)
            if (talkers[i].speaksAlone[hop]) leader = i;
        const auto usualInMix = [&](std::size_t i) { return mix.usualPowerOf(talkers[i].track) * gains[i][hop]; };
        for (std::size_t i = 0; i < talkers.size(); ++i) {
            const double spill = relativeSpill(mix, leader, i) * usualInMix(i) / usualInMix(leader);
            const double mostSpill = 1.0 / isolationOf(mix, leader, i, enoughIsolation);
            // Twice in decibels, as the spill in the mix is as high as its claim and its level together.
            if (spill > mostSpill && !nearOwnVoice[i][hop]) talkers[i].spillCut[hop] = std::pow(mostSpill / spill, 2.0);
        }
    }
}

void findOverlaps(const StaticMix& mix, std::span<Talker> talkers, std::span<const HopSeries> gains) {
    constexpr Hop longestGapInWords = 3;
    constexpr Hop shortestOverlap = 2; // One talker may end and the next begin within a hop.
    constexpr Hop window = 10;
    const double softestWord = dbToPower(-15.0);
    std::vector<HopMask> words = findOwnVoices(mix, talkers, 1);
    HopSeries voices = HopSeries::Zero(words.front().size());
    for (std::size_t i = 0; i < talkers.size(); ++i) {
        const Talker& talker = talkers[i];
        const HopMask voiced = words[i] && talker.speaks && talker.powers * gains[i] > softestWord;
        words[i].fill(false);
        for (const HopRange& run : runsOf(voiced, longestGapInWords)) run.of(words[i]).fill(!talker.isSpare);
        voices += words[i].cast<double>();
    }
    for (std::size_t i = 0; i < talkers.size(); ++i) {
        HopMask overlaps = words[i] && voices > 1.0;
        for (const HopRange& run : runsOf(overlaps, 0)) run.of(overlaps).fill(run.size() >= shortestOverlap);
        talkers[i].overlapPowers = overlaps.select(movingMean(talkers[i].powers, overlaps, window), 0.0);
    }
}

} // namespace

void findWhoSpeaks(const StaticMix& mix, std::span<Talker> talkers) {
    const std::vector<HopMask> voices = findOwnVoices(mix, talkers, momentaryHops);
    std::vector<HopSeries> spoken;
    for (std::size_t i = 0; i < talkers.size(); ++i) {
        talkers[i].speaks = voices[i];
        spoken.emplace_back(voices[i].select(movingMean(talkers[i].powers, momentaryHops), 0.0));
        if (talkers[i].isSpare) spoken.back().setZero();
    }
    for (std::size_t i = 0; i < talkers.size(); ++i) {
        HopSeries loudestOther = HopSeries::Zero(spoken[i].size());
        for (std::size_t other = 0; other < talkers.size(); ++other)
            if (other != i) loudestOther = loudestOther.max(spoken[other]);
        talkers[i].speaksAlone = spoken[i] > loudestOther * dbToPower(3.0);
    }
}

void findSpillAndOverlaps(const StaticMix& mix, std::span<Talker> talkers) {
    if (talkers.empty()) return;
    std::vector<HopSeries> gains;
    for (const Talker& talker : talkers) gains.push_back(powerGainsOf(talker.level, talker.powers.size()));
    cutSpill(mix, talkers, gains);
    findOverlaps(mix, talkers, gains);
}

} // namespace poise
