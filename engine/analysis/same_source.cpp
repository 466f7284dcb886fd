#include "engine/analysis/same_source.h"

#include "engine/analysis/correlation.h"
#include "models/dsp/vector_ops.h"

#include <numeric>

namespace poise {
namespace {

/// What two tracks must show to count as one source. The less their names suggest it, the more is needed.
struct Proof {
    double leastLevelMatch; ///< The correlation of their changes in level.
    double leastLikeness;   ///< See `PairDelay`.
    double leastCorrelation = 0.0;
};

Proof proofFor(Kinship kinship) {
    switch (kinship) {
    case Kinship::sameDrum: return {0.2, 0.2};        // The two heads of a snare have little in common.
    case Kinship::sameInstrument: return {-1.0, 0.5}; // Distortion flattens the level. A second take stays under 0.45.
    case Kinship::possible: return {0.2, 0.7};        // Bleed between singers stays under 0.6.
    case Kinship::possibleDrum: return {0.5, 0.8};    // A snare and its overhead reach 0.75.
    default: return {0.7, 0.95, 0.95};
    }
}

void scaleToUnitLength(std::vector<float>& values) {
    const float energy = dot(values, values.data());
    if (energy > 0.0F) scale(values, 1.0F / std::sqrt(energy), values.data());
}

/// A track's level for every 100 ms, which is too coarse for a delay to matter. Both vectors have a length of 1.
struct LevelOutline {
    std::vector<float> amplitudes, changes;

    LevelOutline(const TrackFeatures& track, const Activity& activity) {
        const auto floor = static_cast<float>(activity.power * framesPerHop / 100.0);
        float before = 0.0F;
        for (std::size_t frame = 0; frame + framesPerHop <= track.framePowers.size(); frame += framesPerHop) {
            const auto frames = std::span(track.framePowers).subspan(frame, framesPerHop);
            const float power = std::reduce(frames.begin(), frames.end());
            amplitudes.push_back(std::sqrt(power));
            // A track's last hop is padded with silence, which would be a change that all tracks share.
            if (frame > 0 && frame + 2 * framesPerHop <= track.framePowers.size())
                changes.push_back(std::log((power + floor) / (before + floor)));
            before = power;
        }
        scaleToUnitLength(amplitudes);
        scaleToUnitLength(changes);
    }
};

/// A pair that is worth reading.
struct PairToTry {
    TrackPair tracks;
    Kinship kinship;
    float levelMatch;
};

bool isMorePromising(const PairToTry& a, const PairToTry& b) {
    return std::tie(b.kinship, b.levelMatch, a.tracks) < std::tie(a.kinship, a.levelMatch, b.tracks);
}

/// Keeps the most promising pairs in order, each once.
void shortlist(std::vector<PairToTry>& list, const PairToTry& pair, std::size_t most) {
    const auto place = std::ranges::lower_bound(list, pair, isMorePromising);
    if (place != list.end() && place->tracks == pair.tracks) return;
    list.insert(place, pair);
    if (list.size() > most) list.pop_back();
}

/// Their number is bounded, so that the audio read grows with the tracks and not with their square.
std::vector<PairToTry> choosePairs(std::span<const PickUp> pickUps, const SongFeatures& song,
                                   std::span<const Activity> activity) {
    constexpr std::size_t mostPartners = 4;
    const std::size_t mostPairs = std::max<std::size_t>(200, pickUps.size() / 2);

    // In less than a second, two notes of one pitch cannot be told from one note.
    std::vector<std::pair<std::size_t, LevelOutline>> outlines;
    for (std::size_t i = 0; i < pickUps.size(); ++i)
        if (!activity[i].silent && song.tracks[i].samples >= static_cast<std::size_t>(song.sampleRateHz))
            outlines.emplace_back(i, LevelOutline(song.tracks[i], activity[i]));

    std::vector<std::vector<PairToTry>> lists(pickUps.size());
    for (const auto& [second, ofSecond] : outlines) {
        for (const auto& [first, ofFirst] : outlines) {
            if (first == second) break;
            const Kinship kinship = kinshipOf(pickUps[first], pickUps[second]);
            if (kinship == Kinship::none) continue;
            const Proof proof = proofFor(kinship);
            const float levelMatch = productOf(ofFirst.changes, ofSecond.changes);
            // Over the whole song, two waveforms cannot be more alike than their amplitudes are.
            if (levelMatch < proof.leastLevelMatch ||
                productOf(ofFirst.amplitudes, ofSecond.amplitudes) < proof.leastLikeness)
                continue;
            for (const std::size_t track : {first, second})
                shortlist(lists[track], {{first, second}, kinship, levelMatch}, mostPartners);
        }
    }
    std::vector<PairToTry> chosen;
    for (const auto& list : lists)
        for (const PairToTry& pair : list) shortlist(chosen, pair, mostPairs);
    std::ranges::sort(chosen, {}, &PairToTry::tracks);
    return chosen;
}

} // namespace

std::vector<SourcePair> findSourcePairs(std::span<const Track> tracks, std::span<const PickUp> pickUps,
                                        const SongFeatures& song, std::span<const Activity> activity, JobContext& job) {
    const auto chosen = choosePairs(pickUps, song, activity);
    const auto fits = job.workers.map(chosen.size(), [&](std::size_t i) {
        const MeasuringEffort effort{.mostExcerpts = 32, .leastLikeness = proofFor(chosen[i].kinship).leastLikeness};
        return measureDelay(chosen[i].tracks, tracks, song, effort, job.caches);
    });
    std::vector<SourcePair> pairs;
    for (std::size_t i = 0; i < chosen.size(); ++i) {
        const Proof proof = proofFor(chosen[i].kinship);
        if (fits[i].likeness >= proof.leastLikeness && std::abs(fits[i].atBest) >= proof.leastCorrelation)
            pairs.push_back({chosen[i].tracks, fits[i]});
    }
    return pairs;
}

} // namespace poise
