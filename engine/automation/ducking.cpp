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

/// The gain that gives the music its usual loudness in these hops. Zero if it hardly plays in them.
double levellingDb(const HopSeries& momentary, const HopMask& hops, double usualPower) {
    const HopMask sounds = hops && momentary > usualPower * dbToPower(-30.0);
    const HopMask gated = sounds && momentary > meanWhere(momentary, sounds) * dbToPower(-10.0);
    return gated.count() < shortTermHops ? 0.0 : powerToDb(usualPower / meanWhere(momentary, gated));
}

} // namespace

std::vector<HopRange> findTalk(std::span<const Talker> talkers, Hop hops) {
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
    return runsOf(words, longestPauseHops);
}

GainCurve duckMusic(const StaticMix& mix, std::size_t track, std::span<const HopRange> talk) {
    const HopSeries momentary = movingMean(hopPowersOf(mix.song, track), momentaryHops);
    HopMask talking = HopMask::Zero(momentary.size());
    for (const HopRange& run : talk) run.of(talking).fill(true);

    // Music may have been recorded lower under the talk already, and must not be ducked twice.
    const double usual = mix.activity[track].power;
    const auto levelled = [&](const HopMask& hops) {
        return mix.isRidden(track) ? levellingDb(momentary, hops, usual) : 0.0;
    };
    const double aloneDb = mix.rideLimitsDb(track).clamp(levelled(!talking));
    const double underDb = std::min(mix.session.amount * levelled(talking) - mix.session.duckDb, aloneDb);

    const auto first =
        std::ranges::find_if(momentary, [usual](double power) { return power > usual * dbToPower(-40.0); });
    const double entrySeconds = HopRange{0, first - momentary.begin()}.endSeconds();
    const double songSeconds = HopRange{0, momentary.size()}.endSeconds();
    constexpr double shortestSwellSeconds = 2.0;
    std::vector<Dip> dips;
    for (const HopRange& run : talk) {
        Dip dip{run.startSeconds() - leadSeconds, run.endSeconds() + trailSeconds, underDb};
        if (dip.start > entrySeconds && dip.start - entrySeconds < fallSeconds) dip.start = entrySeconds;
        if (songSeconds - dip.end < shortestSwellSeconds) dip.end = std::max(dip.end, songSeconds);
        dips.push_back(dip);
    }
    return curveWithDips(dips, aloneDb, fallSeconds, riseSeconds);
}

} // namespace poise
