#include "engine/job/matching_gains.h"

#include "engine/io/reader_adapters.h"
#include "engine/support/errors.h"

#include <fmt/format.h>

#include <cmath>

namespace poise {
namespace {

constexpr double closeEnoughLu = 0.01;
constexpr double widestMissLu = 0.04;

/// One sound's loudness as a function of its gain, as far as that has been tried.
class GainSearch {
public:
    /// A sound that is under a gate or the threshold of hearing is first brought up to where it can be measured.
    GainSearch(const Playable& sound, const ModelChoice& model) : sound_(sound), model_(model) {
        if (!hear(0.0)) hearAtFullScale();
        const ModelReading& reading = now_.after.models.front();
        constexpr double restLu = 40.0;
        if (model.descriptor() >= Descriptor::percentile50 && luOf(reading.maxShortTerm.value()) - levelLu_ > restLu)
            throw InputError(sound.name,
                             "it rests for so long that its loudness would be that of a rest; try --global percentile");
    }

    const MatchedSound& now() const noexcept { return now_; }
    double levelLu() const noexcept { return levelLu_; }
    double luPerDb() const noexcept { return luPerDb_; }
    double gainFor(double lu) const noexcept { return now_.gainDb + (lu - levelLu_) / luPerDb_; }
    double levelAt(double gainDb) const noexcept { return levelLu_ + (gainDb - now_.gainDb) * luPerDb_; }
    double peakAtUnityDbtp() const { return now_.after.programme.truePeakDbtp.value() - now_.gainDb; }

    void aimAt(double lu) {
        const double gainBeforeDb = now_.gainDb;
        const double levelBeforeLu = levelLu_;
        if (!hear(gainFor(lu)))
            throw InputError(sound_.name,
                             fmt::format("at that loudness it is too quiet for {} to measure", model_.info->name));
        if (const double movedDb = now_.gainDb - gainBeforeDb; !model_.info->linearInGain && std::abs(movedDb) > 0.02)
            luPerDb_ = std::clamp((levelLu_ - levelBeforeLu) / movedDb, 0.3, 8.0);
    }

private:
    void hearAtFullScale() {
        const auto peakDbfs = now_.after.programme.samplePeakDbfs;
        if (!peakDbfs) throw InputError(sound_.name, "it is silent, so no gain can make it as loud as another sound");
        if (hear(-*peakDbfs)) return;
        throw InputError(sound_.name,
                         fmt::format("{} cannot measure it, as it is too short or mostly rests; try --global {}",
                                     model_.info->name, model_.usesBlocks() ? "peak" : "percentile"));
    }

    double luOf(double value) const noexcept {
        return model_.info->unit == LoudnessUnit::sone ? model_.toLu(value) : value;
    }

    bool hear(double gainDb) {
        now_ = {gainDb, measureSound(amplified(sound_.open(), gainDb), model_)};
        const auto global = now_.after.models.front().global;
        const bool sones = model_.info->unit == LoudnessUnit::sone;
        if (!global || (sones && *global < 0.003)) return false;
        levelLu_ = luOf(*global);
        return true;
    }

    const Playable& sound_;
    const ModelChoice& model_;
    MatchedSound now_;
    double levelLu_ = 0.0, luPerDb_ = 1.0;
};

using Searches = std::vector<std::optional<GainSearch>>;

/// The loudness at which the sounds' integrated loudnesses have this mean.
double levelForMean(const Searches& searches, double meanLufs) {
    double sum = 0.0;
    double weight = 0.0;
    for (const auto& search : searches) {
        // A sound that BS.1770 cannot measure counts by its peak.
        const ProgrammeReading& reading = search->now().after.programme;
        const double lufs = reading.integratedLufs.value_or(reading.truePeakDbtp.value() - 12.0);
        sum += meanLufs - lufs + search->levelLu() / search->luPerDb();
        weight += 1.0 / search->luPerDb();
    }
    return sum / weight;
}

double fixedLevelOf(const Searches& searches, const LoudnessGoal& goal) {
    if (goal.like) {
        const GainSearch like(*goal.like, goal.model);
        if (like.now().gainDb != 0.0) throw InputError(goal.like->name, "it is too quiet to measure");
        return like.levelLu();
    }
    double quietestLu = HUGE_VAL;
    for (const auto& search : searches)
        if (search->now().gainDb == 0.0) quietestLu = std::min(quietestLu, search->levelLu());
    return quietestLu;
}

} // namespace

MatchedSounds findMatchingGains(std::span<const Playable> sounds, const LoudnessGoal& goal, JobContext& job) {
    Searches searches(sounds.size());
    const auto forEach = [&](const std::function<void(std::size_t)>& task) {
        Progress progress(job.listener, "Matching", sounds.size());
        job.workers.forEach(sounds.size(), [&](std::size_t i) {
            task(i);
            progress.advance(1);
        });
    };
    forEach([&](std::size_t i) { searches[i].emplace(sounds[i], goal.model); });
    const double fixedLu = fixedLevelOf(searches, goal);
    const auto ceilingLuOf = [&](const auto& search) {
        return search->levelAt(goal.ceilingDbtp - 0.05 - search->peakAtUnityDbtp()); // With room for a miss.
    };

    MatchedSounds matched;
    for (int round = 0;; ++round) {
        const double wantedLu = goal.meanLufs ? levelForMean(searches, *goal.meanLufs) : fixedLu;
        const auto peakiest = std::ranges::min_element(searches, {}, ceilingLuOf);
        const double aimLu = std::min(wantedLu, ceilingLuOf(*peakiest));
        matched.loweredLu = std::isfinite(wantedLu) ? wantedLu - aimLu : 0.0;
        matched.peakiest = static_cast<std::size_t>(peakiest - searches.begin());

        constexpr int patientRounds = 8;
        const auto missOf = [aimLu](const auto& search) { return std::abs(search->levelLu() - aimLu); };
        const auto worst = std::ranges::max_element(searches, {}, missOf);
        if (missOf(*worst) <= (round < patientRounds ? closeEnoughLu : widestMissLu)) break;
        if (round == 2 * patientRounds)
            throw InputError(sounds[static_cast<std::size_t>(worst - searches.begin())].name,
                             "its loudness jumps as its gain changes, so no gain matches it; try a louder goal");
        forEach([&](std::size_t i) {
            if (missOf(searches[i]) > closeEnoughLu / 2.0) searches[i]->aimAt(aimLu);
        });
    }
    for (const auto& search : searches) matched.sounds.push_back(search->now());
    return matched;
}

} // namespace poise
