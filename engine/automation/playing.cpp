#include "engine/automation/playing.h"

#include "engine/analysis/activity.h"
#include "engine/support/statistics.h"
#include "models/dsp/decibels.h"

namespace poise {
namespace {

/// How alike the rises and falls of two sounds are around each hop, from -1 to 1.
HopSeries envelopeCorrelation(const HopSeries& a, const HopSeries& b) {
    constexpr Hop window = 20;
    const HopSeries inSong = movingMean(HopSeries::Ones(a.size()), window);
    const auto meanOf = [&inSong](const HopSeries& series) -> HopSeries { return movingMean(series, window) / inSong; };
    const HopSeries meanA = meanOf(a);
    const HopSeries meanB = meanOf(b);
    constexpr double steadyDb2 = 0.25; // A sound that hardly changes is like no other.
    const HopSeries varianceA = (meanOf(a.square()) - meanA.square()).max(steadyDb2);
    const HopSeries varianceB = (meanOf(b.square()) - meanB.square()).max(steadyDb2);
    return (meanOf(a * b) - meanA * meanB) / (varianceA * varianceB).sqrt();
}

/// The most power that bleed has over that of its source, if these hops are many and agree on it.
std::optional<double> couplingOf(const HopSeries& ratiosDb, const HopMask& hops) {
    constexpr double widestSpreadDb = 4.0;
    constexpr double marginDb = 1.5;
    const std::vector<double> sample = valuesWhere(ratiosDb, hops);
    if (std::ssize(sample) < shortTermHops) return std::nullopt;
    const double upperDb = statistics::quantile(sample, 0.75);
    if (upperDb - statistics::quantile(sample, 0.25) > widestSpreadDb) return std::nullopt;
    return dbToPower(upperDb + marginDb);
}

double shareOf(const HopMask& some, const HopMask& among) {
    return meanWhere(some.cast<double>(), among);
}

/// Bleed is soft, and rises and falls with its source. A part in the rhythm of another does so when it is loud too.
HopMask findBleed(const HopSeries& powers, const HopMask& sounds, std::span<const HopSeries* const> others) {
    const HopSeries momentary = movingMean(powers, momentaryHops);
    const HopMask loud = momentary > meanWhere(momentary, sounds) * dbToPower(-2.0);
    const HopMask soft = sounds && !loud;
    const HopSeries ownDb = levelsDbOf(powers);
    HopMask bleed = HopMask::Zero(powers.size());
    for (const HopSeries* other : others) {
        const HopMask isAlike = envelopeCorrelation(ownDb, levelsDbOf(*other)) > 0.85;
        if (shareOf(isAlike, soft) < std::max(0.05, 2.5 * shareOf(isAlike, loud))) continue;
        bleed = bleed || isAlike;

        // Once its level is known, bleed is also found beside a breath or a note, which spoil the likeness.
        const HopSeries source = movingMean(*other, momentaryHops);
        const auto coupling = couplingOf(levelsDbOf(momentary) - levelsDbOf(source), isAlike && soft);
        const HopMask explained = momentary < coupling.value_or(0.0) * source;
        if (shareOf(explained, loud) < 0.3) bleed = bleed || explained;
    }
    return bleed && soft;
}

/// For how many seconds, at the end of these, the level falls evenly. Zero if that is too little for a fade.
std::size_t secondsOfFade(std::span<const double> levelsDb, double leastEvenness) {
    constexpr std::size_t shortest = 5;
    constexpr std::size_t longest = 40;
    constexpr double leastFallDb = 4.0;
    std::vector<double> times;
    std::size_t found = 0;
    for (std::size_t seconds = 1; seconds <= std::min(longest, levelsDb.size()); ++seconds) {
        times.push_back(-static_cast<double>(seconds));
        const auto tail = levelsDb.last(seconds);
        if (seconds >= shortest && tail.front() - tail.back() > leastFallDb &&
            statistics::pearson(times, tail) > leastEvenness)
            found = seconds;
    }
    return found;
}

/// A fade goes on under the gate, for about as long again.
HopMask findFadeOuts(const HopSeries& powers, const HopMask& sounds) {
    constexpr Hop second = 10;
    HopMask fades = HopMask::Zero(powers.size());
    const std::vector<HopRange> runs = runsOf(sounds, longestBreathHops);
    for (const HopRange& run : runs) {
        std::vector<double> levelsDb;
        for (Hop hop = run.first + run.size() % second; hop < run.end; hop += second) {
            const double power = meanWhere(powers.segment(hop, second), sounds.segment(hop, second));
            if (power > 0.0) levelsDb.push_back(powerToDb(power));
        }
        // A single step down has a correlation of 0.88 with time, and the end of many a sung line has 0.95.
        const double leastEvenness = &run == &runs.back() ? 0.93 : 0.98;
        const Hop length = second * static_cast<Hop>(secondsOfFade(levelsDb, leastEvenness));
        HopRange{run.end - length, std::min(run.end + length, powers.size())}.of(fades).fill(true);
    }
    return fades;
}

} // namespace

void Playing::extendThroughFades(std::span<Passage> passages) const {
    for (std::size_t i = 0; i < passages.size(); ++i) {
        HopRange& hops = passages[i].hops;
        const Hop earliest = i > 0 ? passages[i - 1].hops.end : 0;
        const Hop latest = i + 1 < passages.size() ? passages[i + 1].hops.first : fades.size();
        for (Hop hop = hops.end; hop < std::min(latest, hops.end + longestBreathHops); ++hop)
            if (fades[hop]) hops.end = hop + 1;
        for (Hop hop = hops.first - 1; hop >= std::max(earliest, hops.first - longestBreathHops); --hop)
            if (fades[hop]) hops.first = hop;
    }
}

Playing findPlaying(const HopSeries& powers, std::span<const HopSeries* const> others) {
    const HopSeries momentary = movingMean(powers, momentaryHops);
    const std::vector<float> blocks(momentary.begin(), momentary.end());
    HopMask sounds = momentary > playingThreshold(blocks);
    sounds = sounds && !findBleed(powers, sounds, others);

    constexpr Hop shortestNote = 7; // A breath or a knock, as the momentary window smears it.
    for (const HopRange& run : runsOf(sounds, longestBreathHops))
        if (run.of(sounds).count() < shortestNote) run.of(sounds).fill(false);

    const HopMask fades =
        findFadeOuts(momentary, sounds) || findFadeOuts(momentary.reverse(), sounds.reverse()).reverse();
    return {sounds && !fades, fades};
}

} // namespace poise
