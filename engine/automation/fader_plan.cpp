#include "engine/automation/fader_plan.h"

#include "engine/automation/band_ride.h"
#include "engine/automation/blast_guard.h"
#include "engine/automation/ducking.h"
#include "engine/automation/microphone_shares.h"
#include "models/dsp/decibels.h"

namespace poise {
namespace {

/// `moves` are a factor on the static gain.
FaderTravel travelOf(const StaticMix& mix, std::size_t track, const GainCurve& moves) {
    const double staticDb = mix.session.tracks[track].gainDb;
    const HopSeries momentary = movingMean(hopPowersOf(mix.song, track), momentaryHops);
    const HopSeries gains = powerGainsOf(moves, momentary.size());
    const HopMask played = momentary > mix.activity[track].threshold;
    const HopMask plays = played || momentary * gains > mix.activity[track].threshold;
    if (!played.any()) return {staticDb, staticDb, staticDb};

    const HopSeries gainsDb = levelsDbOf(gains) + staticDb;
    const double changeLu = powerToDb(meanWhere(momentary * gains, plays) / meanWhere(momentary, played));
    return {.meanDb = roundToFaderStep(meanWhere(gainsDb, plays)),
            .lowestDb = roundToFaderStep(plays.select(gainsDb, HUGE_VAL).minCoeff()),
            .highestDb = roundToFaderStep(plays.select(gainsDb, -HUGE_VAL).maxCoeff()),
            .loudnessLu = mix.balance[track].achievedLu.value_or(0.0) + changeLu};
}

/// A return's fader moves as those of its sources do on average, and is reported over the time in which they play.
void followSources(const Session& session, std::size_t effect, std::span<GainCurve> moves,
                   std::span<FaderTravel> travels) {
    const std::vector<std::size_t> sources = sourcesOfReturn(session.tracks, effect);
    const double part = 1.0 / static_cast<double>(sources.size());
    FaderTravel& travel = travels[effect];
    for (const std::size_t source : sources) {
        GainCurve share = moves[source];
        for (GainPoint& point : share) point.gain = std::pow(point.gain, part);
        moves[effect] = multiplied(moves[effect], share);
        for (const auto db : {&FaderTravel::meanDb, &FaderTravel::lowestDb, &FaderTravel::highestDb})
            travel.*db = roundToFaderStep(travel.*db + part * (travels[source].*db - session.tracks[source].gainDb));
    }
}

/// Each track's moves before gain sharing.
std::vector<GainCurve> levelAndDuck(const StaticMix& mix, std::span<const Talker> talkers) {
    std::vector moves(mix.session.tracks.size(), GainCurve{{0.0, 1.0}});
    for (const Talker& talker : talkers) moves[talker.track] = talker.level;
    if (mix.session.duckDb == 0.0) return moves;
    const HopMask words = findWords(talkers, hopsIn(mix.song));
    for (std::size_t i = 0; i < moves.size(); ++i)
        if (mix.session.tracks[i].role->isMusic() && !mix.activity[i].silent) moves[i] = duckMusic(mix, i, words);
    return moves;
}

} // namespace

FaderPlan planFaders(const StaticMix& mix, Warnings& warnings) {
    const std::vector<Track>& tracks = mix.session.tracks;
    const bool isSpeech = mix.session.mode == MixMode::speech;
    const std::vector<Talker> talkers = isSpeech ? levelTalkers(mix, warnings) : std::vector<Talker>();
    std::vector<GainCurve> moves = isSpeech ? levelAndDuck(mix, talkers) : rideBand(mix);

    std::vector<FaderTravel> travels;
    for (std::size_t i = 0; i < tracks.size(); ++i) travels.push_back(travelOf(mix, i, moves[i]));
    for (std::size_t i = 0; i < tracks.size(); ++i)
        if (tracks[i].isFollowing()) followSources(mix.session, i, moves, travels);

    const std::vector<GainCurve> shares = shareGain(mix, talkers);
    for (std::size_t i = 0; i < talkers.size(); ++i)
        moves[talkers[i].track] = multiplied(moves[talkers[i].track], shares[i]);
    for (std::size_t i = 0; i < tracks.size(); ++i) {
        const GainCurve all = multiplied(moves[i], guardAgainstBlasts(mix, i));
        const bool stays = std::ranges::all_of(all, [](const GainPoint& point) { return point.gain == 1.0; });
        moves[i] = stays ? GainCurve() : scaled(all, dbToAmplitude(tracks[i].gainDb));
    }
    return {std::move(moves), std::move(travels)};
}

} // namespace poise
