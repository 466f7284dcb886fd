#include "engine/offline/solve.h"

#include "models/dsp/decibels.h"

namespace poise {
namespace {

/// Where a target of 0 LU lies before the master. It is fixed, so that no track's level moves another's gain.
constexpr double zeroLuInDb = -23.0;

/// A silent track's fader is pulled down, or the master would raise its noise.
constexpr double silentGainDb = -96.0;

} // namespace

double roundToFaderStep(double db) noexcept {
    return std::round(db * 100.0) / 100.0 + 0.0; // Adding zero turns -0 to 0.
}

std::vector<TrackBalance> solve(Session& session, const SongFeatures& song) {
    std::vector<const Role*> roles;
    for (const Track& track : session.tracks) roles.push_back(track.role);
    const auto activity = findActivity(song, roles);
    const auto targets = planTargets(session.tracks, session.mixTemplate, song, activity);
    const bool gainsStand = session.solvedFor == session.balanceKey();

    std::vector<TrackBalance> balance;
    for (std::size_t i = 0; i < targets.size(); ++i) {
        double& gainDb = session.tracks[i].gainDb;
        if (!targets[i].lu) {
            if (!gainsStand) gainDb = roundToFaderStep(session.amount * silentGainDb);
            balance.push_back({targets[i], std::nullopt});
            continue;
        }
        const double asItCameLu = powerToDb(activity[i].modelPower) - zeroLuInDb;
        if (!gainsStand) gainDb = roundToFaderStep(session.amount * (*targets[i].lu - asItCameLu));
        balance.push_back({targets[i], asItCameLu + gainDb});
    }
    session.solvedFor = session.balanceKey();
    return balance;
}

} // namespace poise
