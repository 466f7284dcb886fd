#include "engine/automation/instruments.h"

#include "engine/automation/blast_guard.h"
#include "engine/support/clusters.h"
#include "models/dsp/decibels.h"

namespace poise {
namespace {

/// The correlation of the envelopes of each two tracks.
Eigen::MatrixXf envelopeCorrelations(const SongFeatures& song, std::span<const std::size_t> tracks) {
    Eigen::MatrixXf envelopes(hopsIn(song), std::ssize(tracks));
    for (Eigen::Index column = 0; const std::size_t track : tracks) {
        const HopSeries amplitudes = hopPowersOf(song, track).sqrt();
        envelopes.col(column++) = (amplitudes - amplitudes.mean()).matrix().normalized().cast<float>();
    }
    return envelopes.transpose() * envelopes;
}

/// Sorts the tracks of one group. Names may not tell that two microphones hear one source, but their envelopes do.
std::vector<std::vector<std::size_t>> instrumentsAmong(const std::vector<std::size_t>& tracks, const SongFeatures& song,
                                                       std::span<const NameReading> names) {
    const Eigen::MatrixXf likeness = envelopeCorrelations(song, tracks);
    const auto placeOf = [&tracks](std::size_t track) {
        return std::ranges::lower_bound(tracks, track) - tracks.begin();
    };
    return cluster(tracks, [&](std::size_t a, std::size_t b) {
        return (names[a].recognised && names[a].part == names[b].part) || likeness(placeOf(a), placeOf(b)) > 0.85F;
    });
}

void findWhenEachPlays(std::span<Instrument> instruments, Hop hops) {
    std::map<Group, HopSeries> groups;
    for (const Instrument& each : instruments)
        groups.try_emplace(each.group, HopSeries::Zero(hops)).first->second += each.powers;
    for (Instrument& each : instruments) {
        HopSeries rest = HopSeries::Zero(hops);
        std::vector<const HopSeries*> others{&rest};
        for (const auto& [group, powers] : groups) {
            if (group == each.group) continue;
            rest += powers;
            others.push_back(&powers);
        }
        each.playing = findPlaying(each.powers, others);
    }
}

} // namespace

std::vector<Instrument> findInstruments(const StaticMix& mix) {
    const std::vector<Track>& tracks = mix.session.tracks;
    std::map<Group, std::vector<std::size_t>> groups;
    for (std::size_t i = 0; i < tracks.size(); ++i)
        if (!mix.activity[i].silent && !tracks[i].isFollowing()) groups[tracks[i].role->group].push_back(i);

    const auto names = readNamesOf(tracks);
    const Hop hops = hopsIn(mix.song);
    std::vector<Instrument> instruments;
    for (const auto& [group, members] : groups) {
        for (const auto& own :
             group == Group::drums ? std::vector(1, members) : instrumentsAmong(members, mix.song, names)) {
            HopSeries powers = HopSeries::Zero(hops);
            for (const std::size_t i : own) powers += powersWithoutBlasts(mix, i) * dbToPower(tracks[i].gainDb);
            instruments.push_back({own, group, std::move(powers)});
        }
    }
    findWhenEachPlays(instruments, hops);
    return instruments;
}

} // namespace poise
