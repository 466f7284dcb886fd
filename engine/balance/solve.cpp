#include "engine/balance/solve.h"

#include "engine/balance/gains.h"
#include "engine/balance/masking.h"
#include "engine/balance/own_targets.h"
#include "engine/balance/usual_range.h"
#include "models/dsp/decibels.h"

#include <fmt/format.h>

namespace poise {
namespace {

using Vector = Eigen::VectorXd;
using Care = LoudnessPredictor::Care;

constexpr double missLu = 0.25;

std::size_t at(Eigen::Index i) {
    return static_cast<std::size_t>(i);
}

} // namespace

Solver::Solver(Session& session, const SongFeatures& song, std::span<const Activity> activity,
               std::vector<Target> planned, JobContext& job)
    : session_(session), song_(song), activity_(activity), job_(job), exact_(session.model, song, activity, job),
      rough_(session.model, song, activity, job, Care::rough),
      planned_(withOwnChoices(std::move(planned), session, activity)), playing_(Vector::Zero(std::ssize(planned_))),
      targeted_(playing_), locked_(playing_), linearDb_(gainsForTargets(planned_, activity)), targetsLu_(playing_) {
    for (Eigen::Index i = 0; i < playing_.size(); ++i) {
        const Track& track = session.tracks[at(i)];
        locked_[i] = track.locked ? 1.0 : 0.0;
        playing_[i] = activity[at(i)].silent ? 0.0 : 1.0;
        targeted_[i] = planned_[at(i)].lu ? 1.0 : 0.0;
        if (targeted_[i] == 0.0) linearDb_[i] = playing_[i] > 0.0 ? track.gainBeforeNudgeDb() : silentGainDb;
    }
    linearDb_ = withReturnsFollowing(session, linearDb_);
    powers_ = meanPowers(song).cwiseProduct(playing_);
}

Vector Solver::hear(const Vector& gainsDb, Care care) {
    const auto levelsBy = [&](LoudnessPredictor& predictor) -> Vector {
        // The floor keeps a silent track's minus infinity out of the arithmetic.
        return Vector::Map(predictor.levelsLu(mixerAtGains(session_, gainsDb)).data(), gainsDb.size())
            .cwiseMax(-1000.0);
    };
    if (care == Care::rough || session_.model.info->linearInGain) return levelsBy(rough_);

    // The last hearing of a search is wanted again, give or take the rounding of the faders.
    if (lastHeardDb_.size() == 0 || (gainsDb - lastHeardDb_).cwiseProduct(playing_).lpNorm<Eigen::Infinity>() > 0.01) {
        lastLevelsLu_ = levelsBy(exact_);
        lastHeardDb_ = gainsDb;
    }
    return lastLevelsLu_;
}

/// How an auditory model rates a bass against a voice varies from song to song by more than any table can hold. So a
/// template may keep its targets near to what the model hears in the mix that BS.1770 makes. Bleed is kept there in any
/// case: it is masked, and a model of masking would raise it until it was not.
void Solver::tieTargetsTo(const Vector& linearMixLu) {
    const double zeroLu = medianWhere(linearMixLu - targetsLu_, targeted_);
    auto leewayLu = session_.mixTemplate.modelLeewayLu;
    if (leewayLu && session_.model.info->hearsOtherTracks)
        *leewayLu *= 3.0; // Partial loudness is that much steeper in gain.
    for (Eigen::Index i = 0; i < playing_.size(); ++i) {
        const double linearLu = linearMixLu[i] - zeroLu;
        const bool bleeds = planned_[at(i)].heldBackForBleed;
        if (leewayLu) targetsLu_[i] = std::clamp(targetsLu_[i], linearLu - *leewayLu, linearLu + *leewayLu);
        if (bleeds) targetsLu_[i] = std::min(targetsLu_[i], linearLu);
        if ((leewayLu || bleeds) && linearMixLu[i] == LoudnessPredictor::inaudibleLu) searchable_[i] = 0.0;
    }
}

void Solver::fitTargetsToModel(double mixDb, Care care) {
    if (targetsFitAtDb_ && std::abs(mixDb - *targetsFitAtDb_) < 1.0) return;
    if (care == Care::exact) targetsFitAtDb_ = mixDb;
    searchable_ = targeted_;
    const MixTemplate& mixTemplate = session_.mixTemplate;
    for (Eigen::Index i = 0; i < playing_.size(); ++i)
        targetsLu_[i] =
            planned_[at(i)].lu.value_or(0.0) + mixTemplate.offsetLu(*session_.model.info, *session_.tracks[at(i)].role);

    const bool bleeds = std::ranges::any_of(planned_, &Target::heldBackForBleed);
    if (!session_.model.info->isEnergy() && (mixTemplate.modelLeewayLu || bleeds))
        tieTargetsTo(hear(atMixLevel(powers_, linearDb_, mixDb), care));

    for (Eigen::Index i = 0; i < playing_.size(); ++i) {
        if (const auto own = session_.tracks[at(i)].targetLu) {
            targetsLu_[i] = *own;
            searchable_[i] = playing_[i];
        }
        if (locked_[i] > 0.0) searchable_[i] = 0.0;
    }
}

/// A locked gain means something only beside the others, so they stay at the level that they have.
Vector Solver::startOfSearch() const {
    if (!locked_.any()) return linearDb_;
    const Vector gainsDb = gainsOf(session_);
    const double shiftDb = session_.solvedFor.empty() ? 0.0 : medianWhere(gainsDb - linearDb_, searchable_);
    return (locked_.array() > 0.0).select(gainsDb, linearDb_.array() + shiftDb);
}

void Solver::search(double mixDb, Care care) {
    if (!search_) {
        FaderSearch::Problem problem{startOfSearch(), widestLeewayDb * searchable_, powers_, {}};
        if (session_.model.info->hearsOtherTracks)
            problem.maskers =
                findMasking(session_.model, song_, mixerAtGains(session_, atMixLevel(powers_, linearDb_, mixDb)), job_)
                    .shares();
        search_.emplace(std::move(problem));
    }
    const auto hearAt = [&](const Vector& gainsDb, Care how) {
        return hear(atMixLevel(powers_, withReturnsFollowing(session_, gainsDb), mixDb), how);
    };
    search_->settle(targetsLu_, hearAt(search_->gainsDb(), care),
                    [&](const Vector& gainsDb) { return hearAt(gainsDb, Care::rough); });
}

Vector Solver::byAmount(const Vector& fullGainsDb) const {
    const Vector originalDb = originalGainsOf(session_);
    if (session_.autoAmount)
        return originalDb + checkUsualRange(session_, planned_, song_, activity_, fullGainsDb - originalDb).movesDb;
    return originalDb +
           session_.amount * ((playing_.array() > 0.0).select(fullGainsDb, silentGainDb).eval() - originalDb);
}

bool Solver::solve(std::optional<double> masterDb) {
    Vector gainsDb = linearDb_;
    if (targeted_.any()) {
        const double mixDb = masterDb ? mixLevelDb(powers_, gainsOf(session_)) + *masterDb : session_.loudnessLufs;
        // Until the master is known the level is a guess, so exact hearing would be wasted.
        const Care care = masterDb ? Care::exact : Care::rough;
        fitTargetsToModel(mixDb, care);
        if (session_.model.info->linearInGain) {
            gainsDb = (targetsLu_ - hear(Vector::Zero(playing_.size()))).array() + zeroLuInLufs;
        } else {
            search(mixDb, care);
            gainsDb = withReturnsFollowing(session_, search_->gainsDb());
            if (!locked_.any()) gainsDb = atMixLevel(powers_, gainsDb, zeroLuInLufs);
        }
    }
    gainsDb = (locked_.array() > 0.0).select(gainsOf(session_), byAmount(gainsDb));
    return setGains(session_, withReturnsFollowing(session_, gainsDb));
}

std::vector<TrackBalance> Solver::assess(double masterDb) {
    std::vector<TrackBalance> balance(planned_.size());
    if (!playing_.any()) return balance;
    const Vector gainsDb = gainsOf(session_);
    if (!targetsFitAtDb_) fitTargetsToModel(mixLevelDb(powers_, gainsDb) + masterDb, Care::exact);

    // A linear model's scale is tied to the gains. Another's is laid where it fits the targets best.
    const Vector heardLu = hear(gainsDb.array() + masterDb);
    double zeroLu =
        session_.model.info->linearInGain ? zeroLuInLufs + masterDb : medianWhere(heardLu - targetsLu_, targeted_);
    // Tracks that keep their own levels lie on no fixed scale, so it is laid where their main parts are.
    if (session_.autoAmount && session_.model.info->linearInGain) {
        const Vector fullGainsDb = (targetsLu_ - hear(Vector::Zero(playing_.size()))).array() + zeroLuInLufs;
        zeroLu -=
            checkUsualRange(session_, planned_, song_, activity_, fullGainsDb - originalGainsOf(session_)).referenceDb;
    }
    for (Eigen::Index i = 0; i < playing_.size(); ++i) {
        TrackBalance& track = balance[at(i)];
        track.target = planned_[at(i)];
        if (playing_[i] == 0.0) continue;
        if (track.target.lu) track.target.lu = targetsLu_[i];
        if (heardLu[i] != LoudnessPredictor::inaudibleLu) track.achievedLu = heardLu[i] - zeroLu;
    }
    warnOfMisses(balance);
    return balance;
}

void Solver::warnOfMisses(std::vector<TrackBalance>& balance) const {
    // Misses are the search's own: what --amount or --focus changes afterwards is no failure.
    Vector missesLu = Vector::Zero(playing_.size());
    if (search_)
        missesLu =
            (search_->levelsLu() - targetsLu_).array() - medianWhere(search_->levelsLu() - targetsLu_, targeted_);

    for (Eigen::Index i = 0; i < playing_.size(); ++i) {
        TrackBalance& track = balance[at(i)];
        track.targetMet = !track.target.lu || locked_[i] > 0.0 || (track.achievedLu && std::abs(missesLu[i]) <= missLu);
        if (track.targetMet) continue;

        const std::string& name = session_.tracks[at(i)].name;
        const std::string why =
            search_ && searchable_[i] > 0.0 && search_->atBound(i)
                ? fmt::format("; its gain is at the limit, about {} dB from the linear solution", widestLeewayDb)
                : "";
        if (!track.achievedLu)
            job_.warnings.emplace_back(
                fmt::format("\"{}\" cannot be heard in the mix, by {}{}", name, session_.model.info->name, why));
        else
            job_.warnings.emplace_back(fmt::format("\"{}\" is {:.1f} LU {} its target{}", name, std::abs(missesLu[i]),
                                                   missesLu[i] < 0.0 ? "below" : "above", why));
    }
}

} // namespace poise
