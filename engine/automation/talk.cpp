#include "engine/automation/talk.h"

#include "engine/automation/blast_guard.h"
#include "engine/automation/fader_curve.h"
#include "engine/automation/segmentation.h"
#include "engine/automation/who_speaks.h"
#include "engine/support/statistics.h"
#include "models/dsp/decibels.h"

#include <fmt/format.h>

namespace poise {
namespace {

/// It lies over the noise, and low enough for a talker who has drifted far down.
double gateOf(const HopSeries& powers) {
    // An edit or a call service leaves silence that is not the room's.
    const std::vector<double> sounding = valuesWhere(powers, powers > dbToPower(-90.0));
    const double noise = sounding.empty() ? 0.0 : statistics::quantile(sounding, 0.05);
    return std::clamp(noise * dbToPower(8.0), dbToPower(-24.0), dbToPower(-15.0));
}

/// The loudness of some speech by BS.1770, whose gate leaves out the ends of words.
MeasuredLevel loudnessOfSpeech(const HopSeries& momentary, const HopMask& speaks, HopRange hops) {
    const auto powers = hops.of(momentary);
    const HopMask gated = aboveRelativeGate(powers, hops.of(speaks));
    return {hops, levelOfPower(meanWhere(powers, gated)).value_or(0.0), static_cast<double>(gated.count())};
}

/// A talker's speech in pieces of a few words. No piece spans a pause, so that moves can fall in the pauses.
std::vector<MeasuredLevel> measureUtterances(const HopSeries& momentary, const HopMask& speaks) {
    constexpr Hop longest = 25;
    constexpr double shortest = 6.0; // A breath or a knock, as the momentary window smears it.
    std::vector<MeasuredLevel> utterances;
    for (const HopRange& run : runsOf(speaks, 0)) {
        const Hop pieces = (run.size() + longest - 1) / longest;
        for (Hop piece = 0; piece < pieces; ++piece) {
            const MeasuredLevel level = loudnessOfSpeech(
                momentary, speaks,
                {run.first + run.size() * piece / pieces, run.first + run.size() * (piece + 1) / pieces});
            if (level.weight >= shortest) utterances.push_back(level);
        }
    }
    return utterances;
}

/// A stressed word or an aside is too short to count as drift.
GainCurve correctDriftOf(const Talker& talker, const StaticMix& mix) {
    constexpr SegmentRule lasting{.leastWeight = 25.0, .changeCost = 150.0};
    const HopSeries momentary = movingMean(talker.powers, momentaryHops);
    const auto segments = findSegments(measureUtterances(momentary, talker.speaksAlone), lasting);
    const Limits limitsDb = mix.rideLimitsDb(talker.track);
    constexpr double smallestMoveDb = 0.75;
    std::vector<Passage> passages;
    for (const MeasuredLevel& segment : segments) {
        const double wantedDb = -loudnessOfSpeech(momentary, talker.speaksAlone, segment.hops).db;
        const double gainDb = std::abs(wantedDb) < smallestMoveDb ? 0.0 : wantedDb;
        passages.push_back({segment.hops, limitsDb.clamp(gainDb)});
    }
    return curveThrough(passages, mix.session.riding.speedDbPerSecond, InPauses::holds, momentary.size());
}

/// A microphone that has no talker of its own gets the gain of the least amplified one that has.
void holdBackSpares(const StaticMix& mix, std::span<Talker> talkers, Warnings& warnings) {
    const std::vector<Track>& tracks = mix.session.tracks;
    double leastDb = HUGE_VAL;
    for (const Talker& talker : talkers) leastDb = std::min(leastDb, tracks[talker.track].gainDb);
    for (Talker& talker : talkers) {
        if (!talker.isSpare || !mix.isRidden(talker.track)) continue;
        talker.level = {{0.0, dbToAmplitude(leastDb - tracks[talker.track].gainDb)}};
        warnings.emplace_back(fmt::format("\"{}\" is never the loudest microphone for long, once the preamps are "
                                          "allowed for, so it is not raised to the others' level",
                                          tracks[talker.track].name),
                              "if somebody talks into it, give it a level with --target TRACK=0");
    }
}

} // namespace

std::vector<Talker> levelTalkers(const StaticMix& mix, Warnings& warnings) {
    const std::vector<Track>& tracks = mix.session.tracks;
    std::vector<Talker> talkers;
    for (const PanelMicrophone& microphone : mix.panel) {
        const std::size_t i = microphone.track;
        HopSeries powers = powersWithoutBlasts(mix, i) / mix.activity[i].power;
        const double gate = gateOf(powers);
        talkers.push_back({.track = i, .powers = std::move(powers), .gate = gate, .isSpare = microphone.isSpare});
    }
    findWhoSpeaks(mix, talkers);
    for (Talker& talker : talkers)
        if (mix.isRidden(talker.track)) talker.level = correctDriftOf(talker, mix);
    holdBackSpares(mix, talkers, warnings);
    findSpillAndOverlaps(mix, talkers);
    // Only now, so that the voice of a muted talker is not taken for a neighbour who has drifted down.
    std::erase_if(talkers, [&tracks](const Talker& talker) { return tracks[talker.track].muted; });
    return talkers;
}

} // namespace poise
