#include "engine/balance/focus.h"

#include "engine/balance/gains.h"
#include "engine/balance/masking.h"
#include "engine/support/errors.h"

#include <fmt/format.h>

namespace poise {
namespace {

constexpr double focusToleranceLu = 0.1;
constexpr double mostLiftDb = 12.0;

struct Lift {
    double db, errorLu;
};

/// Where a rising function crosses zero, by the secant method kept within a bracket.
Lift findLift(const std::function<double(double liftDb)>& errorAt) {
    constexpr int mostHearings = 12;
    double low = 0.0;
    double high = mostLiftDb;
    double slope = 2.0;
    Lift lift{0.0, errorAt(0.0)};
    for (int hearing = 0; hearing < mostHearings && std::abs(lift.errorLu) > focusToleranceLu; ++hearing) {
        (lift.errorLu < 0.0 ? low : high) = lift.db;
        double next = std::clamp(lift.db - lift.errorLu / slope, 0.0, mostLiftDb);
        if (next < low || next > high) next = (low + high) / 2.0;
        if (next == lift.db) break;
        const double errorLu = errorAt(next);
        slope = std::max((errorLu - lift.errorLu) / (next - lift.db), 0.05);
        lift = {next, errorLu};
    }
    return lift;
}

} // namespace

void bringIntoFocus(Session& session, const SongFeatures& song, std::span<const Activity> activity, double masterDb,
                    JobContext& job) {
    const Eigen::Index row = &session.track(session.focus) - session.tracks.data();
    const auto track = static_cast<std::size_t>(row);
    if (activity[track].silent)
        throw InputError(fmt::format("\"{}\" is silent, so it cannot be the focus", session.focus));

    const Eigen::VectorXd heardDb = gainsOf(session).array() + masterDb;
    const auto start = mixerAtGains(session, heardDb);
    const double wantedLu = LoudnessPredictor(session.model.unmasked(), song, activity, job).levelsLu(start)[track];
    Eigen::VectorXd direction = -findMasking(session.model, song, start, job).shares().row(row).transpose();
    direction[row] = 1.0;
    for (std::size_t i = 0; i < session.tracks.size(); ++i)
        if (session.tracks[i].locked) direction[static_cast<Eigen::Index>(i)] = 0.0;
    const double ownDirection = direction[row];
    direction = withReturnsFollowing(session, direction);
    direction[row] = ownDirection;

    LoudnessPredictor masked(session.model.masked(), song, activity, job);
    const Lift lift = findLift([&](double liftDb) {
        return masked.levelsLu(mixerAtGains(session, heardDb + liftDb * direction))[track] - wantedLu;
    });
    setGains(session, gainsOf(session) + lift.db * direction);
    if (lift.errorLu >= -2.0 * focusToleranceLu) return;
    const std::string why =
        session.tracks[track].locked ? ", as its fader is locked" : fmt::format(" after a lift of {:.1f} dB", lift.db);
    job.warnings.emplace_back(
        fmt::format("\"{}\" is still {:.1f} LU short of its unmasked loudness{}", session.focus, -lift.errorLu, why));
}

} // namespace poise
