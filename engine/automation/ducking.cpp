#include "engine/automation/ducking.h"

#include "engine/automation/fader_curve.h"
#include "models/dsp/decibels.h"

namespace poise {
namespace {

constexpr double leadSeconds = 0.15; // The music is down by this long before the first word.
constexpr double trailSeconds = 0.4;
constexpr double fallSeconds = 0.6;
constexpr double riseSeconds = 1.2;

/// In a shorter pause the music would hardly be up before it had to go down again.
constexpr Hop longestPauseHops = 40;

/// The gain that gives the music its usual loudness in these hops. Empty if it hardly plays in them.
std::optional<double> levellingDb(const HopSeries& momentary, const HopMask& hops, double usualPower) {
    constexpr Hop fewestHops = 10;
    const HopMask gated = aboveRelativeGate(momentary, hops);
    return gated.count() < fewestHops ? std::nullopt : levelOfPower(usualPower / meanWhere(momentary, gated));
}

/// The gains of one entry of the music, from its static gain.
struct EntryGains {
    double aloneDb = 0.0, underTalkDb = 0.0;
};

/// Music that was recorded lower under the talk must not be ducked twice, and a fade after the talk must not be raised.
EntryGains levelEntry(const HopSeries& momentary, const HopMask& talking, double usualPower, Limits limitsDb,
                      double duckDb) {
    const double wholeDb = levellingDb(momentary, HopMask::Ones(talking.size()), usualPower).value_or(0.0);
    const double aloneDb = std::min(levellingDb(momentary, !talking, usualPower).value_or(wholeDb), wholeDb);
    const double softerUnderTalkDb = levellingDb(momentary, talking, usualPower).value_or(aloneDb) - aloneDb;
    const double depthDb = std::max(0.0, duckDb - (limitsDb.highest > 0.0 ? softerUnderTalkDb : 0.0));
    return {limitsDb.clamp(aloneDb), limitsDb.clamp(aloneDb) - depthDb};
}

/// The talk over one entry of the music, with the pauses between its sentences and turns.
std::vector<HopRange> talkOver(HopRange entry, const HopMask& words) {
    constexpr Hop lastWordHops = 5;   // A sting that comes in on the end of a word is not under the talk.
    constexpr Hop shortestIntro = 12; // Music that is alone for less is a bed, which starts and ends low.
    constexpr Hop shortestOutro = 24;
    std::vector<HopRange> talk;
    for (const HopRange& run : runsOf(entry.of(words), 0)) {
        const HopRange inSong{entry.first + run.first, entry.first + run.end};
        if (run.first == 0 && run.end <= lastWordHops && run.end < entry.size()) continue;
        if (!talk.empty() && inSong.first - talk.back().end <= longestPauseHops)
            talk.back().end = inSong.end;
        else
            talk.push_back(inSong);
    }
    if (talk.empty()) return talk;
    if (talk.front().first - entry.first < shortestIntro) talk.front().first = entry.first;
    if (entry.end - talk.back().end < shortestOutro) talk.back().end = entry.end;
    return talk;
}

} // namespace

HopMask findWords(std::span<const Talker> talkers, Hop hops) {
    HopMask sounds = HopMask::Zero(hops);
    HopMask voiced = sounds;
    for (const Talker& talker : talkers) {
        if (talker.isSpare) continue;
        sounds = sounds || talker.powers > talker.gate;
        voiced = voiced || talker.powers * powerGainsOf(talker.level, hops) > dbToPower(-10.0);
    }
    // A breath, a rustle or the spill of the music has no syllable, and a knock has only one hop.
    constexpr Hop longestGapInWords = 3;
    HopMask words = HopMask::Zero(hops);
    for (const HopRange& run : runsOf(sounds, 0)) {
        for (const HopRange& syllables : runsOf(run.of(voiced), longestGapInWords)) {
            if (syllables.size() < 2) continue;
            const Hop first = run.first + std::max<Hop>(syllables.first - longestGapInWords, 0);
            HopRange{first, std::min(run.first + syllables.end + longestGapInWords, run.end)}.of(words).fill(true);
        }
    }
    return words;
}

GainCurve duckMusic(const StaticMix& mix, std::size_t track, const HopMask& words) {
    const HopSeries powers = hopPowersOf(mix.song, track);
    const HopSeries momentary = movingMean(powers, momentaryHops);
    const double usual = mix.activity[track].power;
    constexpr double faintestCueDb = -20.0; // What is fainter is noise, or the tail of a reverberation.
    const Riding& riding = mix.session.riding;
    const Limits limitsDb = mix.limitsDbWithin(riding.rangeIsGiven ? riding.rangeDb : -faintestCueDb, track);
    constexpr Hop longestRestHops = 20;

    std::vector<Passage> entries;
    std::vector<Dip> dips;
    HopMask talking = HopMask::Zero(powers.size());
    for (const HopRange& entry : runsOf(powers > usual * dbToPower(-45.0), longestRestHops)) {
        const std::vector<HopRange> talks = talkOver(entry, words);
        for (const HopRange& talk : talks) talk.of(talking).fill(true);
        const bool isCue = entry.of(momentary).maxCoeff() > usual * dbToPower(faintestCueDb);
        const EntryGains gains = levelEntry(entry.of(momentary), entry.of(talking), usual,
                                            isCue ? limitsDb : Limits{0.0, 0.0}, mix.session.duckDb);
        constexpr double smallestMoveDb = 0.5;
        entries.push_back({entry, std::abs(gains.aloneDb) < smallestMoveDb ? 0.0 : gains.aloneDb});
        for (const HopRange& talk : talks)
            dips.push_back({talk.startSeconds() - leadSeconds, talk.endSeconds() + trailSeconds,
                            gains.underTalkDb - entries.back().gainDb});
    }
    // The level changes only in the silence between two entries, so it may be quick.
    return multiplied(curveThrough(entries, speedLimitsDbPerSecond.highest, InPauses::holds, powers.size()),
                      curveWithDips(dips, fallSeconds, riseSeconds));
}

} // namespace poise
