#include "engine/automation/talker_microphones.h"

#include "engine/analysis/correlation.h"
#include "engine/support/clusters.h"
#include "engine/support/statistics.h"
#include "engine/support/text.h"
#include "models/dsp/decibels.h"

#include <numeric>

namespace poise {
namespace {

/// A microphone's level, against its usual one.
struct SpeechEnvelope {
    HopSeries momentaryDb;
    HopSeries changesDb; ///< From each hop to the next. They are limited, so that syllables count and not pauses.

    explicit SpeechEnvelope(const HopSeries& powers)
        : momentaryDb(levelsDbOf(movingMean(powers, momentaryHops))), changesDb(HopSeries::Zero(powers.size())) {
        constexpr double mostChangeDb = 6.0;
        const HopSeries levelsDb = levelsDbOf(powers);
        const Hop changes = powers.size() - 1;
        changesDb.head(changes) =
            (levelsDb.tail(changes) - levelsDb.head(changes)).min(mostChangeDb).max(-mostChangeDb);
    }
};

bool haveSameSyllables(const SpeechEnvelope& a, const SpeechEnvelope& b, const HopMask& loud) {
    constexpr double leastChangeDb2 = 9.0; // A sound that changes less is not speech, and is like no other.
    const auto spreadOf = [&](const SpeechEnvelope& each) {
        return std::sqrt(std::max(leastChangeDb2, meanWhere(each.changesDb.square(), loud)));
    };
    return meanWhere(a.changesDb * b.changesDb, loud) > 0.6 * spreadOf(a) * spreadOf(b);
}

/// When the turn passes between two talkers, the difference between their microphones changes by twice the isolation.
bool keepTheirDifference(const SpeechEnvelope& a, const SpeechEnvelope& b, const HopMask& loud) {
    constexpr double leastIsolationDb = 6.0;
    const std::vector<double> differencesDb = valuesWhere(a.momentaryDb - b.momentaryDb, loud);
    return statistics::quantile(differencesDb, 0.99) - statistics::quantile(differencesDb, 0.01) <
           2.0 * leastIsolationDb;
}

bool hearTheSame(const SpeechEnvelope& a, const SpeechEnvelope& b) {
    const HopMask loud = a.momentaryDb.max(b.momentaryDb) > -3.0;
    return loud.count() >= shortTermHops && haveSameSyllables(a, b, loud) && keepTheirDifference(a, b, loud);
}

/// The first microphone is the loudest in the static mix, and together they get its loudness.
Talker talkerOf(std::span<const Talker> microphones, const StaticMix& mix) {
    Talker talker{.tracks = {}, .powers = HopSeries::Zero(microphones.front().powers.size())};
    double usualPower = 0.0;
    for (const Talker& a : microphones) {
        talker.tracks.push_back(a.mainTrack());
        for (const Talker& b : microphones) {
            const double likeness =
                &a == &b ? 1.0
                         : correlation(mix.song.tracks[a.mainTrack()].sketch, mix.song.tracks[b.mainTrack()].sketch);
            // Microphones that cancel are not raised to make up for it.
            const double term =
                std::max(likeness, 0.0) * std::sqrt(mix.usualPowerOf(a.mainTrack()) * mix.usualPowerOf(b.mainTrack()));
            usualPower += term;
            talker.powers += term * (a.powers * b.powers).sqrt();
        }
    }
    talker.powers /= usualPower;
    talker.sumGain = std::sqrt(mix.usualPowerOf(talker.mainTrack()) / usualPower);
    return talker;
}

Talker joinMicrophones(std::vector<Talker> microphones, const StaticMix& mix, Warnings& warnings) {
    const auto isMuted = [&mix](const Talker& each) { return mix.session.tracks[each.mainTrack()].muted; };
    if (std::ranges::all_of(microphones, isMuted)) return std::move(microphones.front());
    std::erase_if(microphones, isMuted);
    if (microphones.size() == 1) return std::move(microphones.front());

    std::ranges::sort(microphones, {}, &Talker::mainTrack);
    std::vector<std::string> names;
    for (const Talker& each : microphones) names.push_back(mix.session.tracks[each.mainTrack()].name);
    warnings.emplace_back(
        quotedList(names) + " hear the same speech at much the same level, so they are mixed as one microphone",
        "if they are on one talker, you can keep the best and leave out the rest with --role TRACK=unused");
    std::ranges::stable_sort(microphones, std::greater(),
                             [&mix](const Talker& each) { return mix.usualPowerOf(each.mainTrack()); });
    return talkerOf(microphones, mix);
}

} // namespace

std::vector<Talker> joinAlikeMicrophones(const StaticMix& mix, std::vector<Talker> microphones, Warnings& warnings) {
    std::vector<SpeechEnvelope> envelopes;
    for (const Talker& each : microphones) envelopes.emplace_back(each.powers);
    std::vector<std::size_t> places(microphones.size());
    std::iota(places.begin(), places.end(), 0U);
    const auto sets = cluster(places, [&](std::size_t a, std::size_t b) {
        return !microphones[a].isSpare && !microphones[b].isSpare && hearTheSame(envelopes[a], envelopes[b]);
    });

    std::vector<Talker> talkers;
    for (const std::vector<std::size_t>& set : sets) {
        std::vector<Talker> own;
        for (const std::size_t place : set) own.push_back(std::move(microphones[place]));
        talkers.push_back(joinMicrophones(std::move(own), mix, warnings));
    }
    return talkers;
}

} // namespace poise
