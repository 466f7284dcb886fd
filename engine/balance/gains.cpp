#include "engine/balance/gains.h"

#include "models/dsp/decibels.h"

#include <numeric>

namespace poise {

Eigen::VectorXd gainsOf(const Session& session) {
    Eigen::VectorXd gainsDb(session.tracks.size());
    std::ranges::transform(session.tracks, gainsDb.data(), &Track::gainDb);
    return gainsDb;
}

Eigen::VectorXd originalGainsOf(const Session& session) {
    Eigen::VectorXd gainsDb(session.tracks.size());
    std::ranges::transform(session.tracks, gainsDb.data(), &Track::originalGainDb);
    return gainsDb;
}

bool setGains(Session& session, const Eigen::VectorXd& gainsDb) {
    const Eigen::VectorXd before = gainsOf(session);
    const double* gainDb = gainsDb.data();
    for (Track& track : session.tracks) track.gainDb = roundToFaderStep(*gainDb++);
    return gainsOf(session) != before;
}

Eigen::VectorXd withReturnsFollowing(const Session& session, Eigen::VectorXd gainsDb) {
    for (std::size_t i = 0; i < session.tracks.size(); ++i) {
        if (!session.tracks[i].isFollowing()) continue;
        const auto sources = sourcesOfReturn(session.tracks, i);
        double sumDb = 0.0;
        for (const std::size_t source : sources)
            sumDb += gainsDb[static_cast<Eigen::Index>(source)] - session.tracks[source].originalGainDb();
        if (!sources.empty())
            gainsDb[static_cast<Eigen::Index>(i)] =
                session.tracks[i].originalGainDb() + sumDb / static_cast<double>(sources.size());
    }
    return gainsDb;
}

MixerState mixerAtGains(const Session& session, const Eigen::VectorXd& gainsDb) {
    MixerState mixer = mixerStateOf(session, MutedTracks::stillCount);
    const double* gainDb = gainsDb.data();
    for (ChannelStrip& strip : mixer.strips) strip.gainDb = *gainDb++;
    return mixer;
}

Eigen::VectorXd meanPowers(const SongFeatures& song) {
    std::size_t blocks = 1;
    for (const TrackFeatures& track : song.tracks) blocks = std::max(blocks, track.blockPowers.size());
    Eigen::VectorXd powers(song.tracks.size());
    std::ranges::transform(song.tracks, powers.data(), [blocks](const TrackFeatures& track) {
        return std::accumulate(track.blockPowers.begin(), track.blockPowers.end(), 0.0) / static_cast<double>(blocks);
    });
    return powers;
}

double mixLevelDb(const Eigen::VectorXd& powers, const Eigen::VectorXd& gainsDb) {
    return powerToDb(powers.dot(gainsDb.unaryExpr([](double db) { return dbToPower(db); })));
}

double mixLevelDb(const Eigen::VectorXd& powers, const MixerState& mixer) {
    double sum = 1e-30; // Every track may be muted.
    const double* power = powers.data();
    for (const ChannelStrip& strip : mixer.strips) sum += *power++ * strip.amplitude() * strip.amplitude();
    return powerToDb(sum);
}

Eigen::VectorXd atMixLevel(const Eigen::VectorXd& powers, const Eigen::VectorXd& gainsDb, double mixDb) {
    return gainsDb.array() + (mixDb - mixLevelDb(powers, gainsDb));
}

double gainToProjectLevelDb(const Session& session, const SongFeatures& song) {
    if (!session.project || session.autoAmount) return 0.0; // That amount starts from the project's level.
    Eigen::VectorXd powers = meanPowers(song);
    Eigen::VectorXd gainsDb(powers.size());
    for (Eigen::Index i = 0; const Track& track : session.tracks) {
        if (track.locked || track.gainDb <= silentGainDb) powers[i] = 0.0;
        gainsDb[i++] = track.gainBeforeNudgeDb();
    }
    if (!powers.any()) return 0.0;
    return roundToFaderStep(mixLevelDb(powers, originalGainsOf(session)) - mixLevelDb(powers, gainsDb));
}

Eigen::VectorXd changesFromProjectDb(const Session& session, const SongFeatures& song) {
    return (gainsOf(session) - originalGainsOf(session)).array() + gainToProjectLevelDb(session, song);
}

} // namespace poise
