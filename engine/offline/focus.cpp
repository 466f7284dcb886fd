#include "engine/offline/focus.h"

#include "engine/offline/gains.h"
#include "engine/offline/masking.h"
#include "engine/support/errors.h"

#include <fmt/format.h>

namespace poise {
namespace {

constexpr double toleranceLu = 0.1;
constexpr double mostLiftDb = 12.0;

} // namespace

Focus::Focus(Session& session, const SongFeatures& song, std::span<const Activity> activity, double masterDb,
             Workers& workers, const ProgressListener& listener)
    : session_(session), track_(static_cast<std::size_t>(&session.track(session.focus) - session.tracks.data())),
      masked_(session.model.masked(), song, activity, workers, listener), powers_(meanPowers(song)),
      startDb_(gainsOf(session)) {
    const auto start = placed(session, startDb_.array() + masterDb);
    wantedLu_ = Audition(session.model.unmasked(), song, activity, workers, listener).levelsLu(start)[track_];
    const auto row = static_cast<Eigen::Index>(track_);
    direction_ = -findMasking(session.model, song, start, workers).shares().row(row).transpose();
    direction_[row] = 1.0;
    if (activity[track_].silent)
        throw InputError(fmt::format("\"{}\" is silent, so it cannot be the focus", session.focus));
}

bool Focus::solve(double masterDb) {
    const double mixDb = mixLevelDb(powers_, gainsOf(session_)) + masterDb;
    const auto errorAt = [&](double liftDb) {
        return masked_.levelsLu(placed(session_, atMixLevel(powers_, startDb_ + liftDb * direction_, mixDb)))[track_] -
               wantedLu_;
    };

    // The secant method, kept within a bracket.
    constexpr int mostHearings = 12;
    double low = 0.0;
    double high = mostLiftDb;
    double slope = 1.5;
    errorLu_ = errorAt(liftDb_);
    for (int hearing = 0; hearing < mostHearings && std::abs(errorLu_) > toleranceLu; ++hearing) {
        (errorLu_ < 0.0 ? low : high) = liftDb_;
        double next = std::clamp(liftDb_ - errorLu_ / slope, 0.0, mostLiftDb);
        if (next < low || next > high) next = (low + high) / 2.0;
        if (next == liftDb_) break;
        const double error = errorAt(next);
        slope = std::max((error - errorLu_) / (next - liftDb_), 0.05);
        liftDb_ = next;
        errorLu_ = error;
    }
    return setGains(session_, startDb_ + liftDb_ * direction_);
}

void Focus::warnIfShort(std::vector<std::string>& warnings) const {
    if (errorLu_ < -2.0 * toleranceLu)
        warnings.push_back(
            fmt::format("\"{}\" is still {:.1f} LU short of its unmasked loudness after a lift of {:.1f} dB",
                        session_.focus, -errorLu_, liftDb_));
}

} // namespace poise
