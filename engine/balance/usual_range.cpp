#include "engine/balance/usual_range.h"

#include "engine/analysis/excerpt.h"
#include "engine/balance/gains.h"
#include "engine/balance/parts.h"
#include "models/dsp/decibels.h"

namespace poise {
namespace {

/// Half the width of a group's range, in LU against the other main parts. docs/balance.md gives the sources.
double groupRangeLu(Group group, const Session& session) {
    const auto isBacking = [](const Track& track) { return track.role->isBackingTrack(); };
    if (isLeadGroup(group)) return std::ranges::any_of(session.tracks, isBacking) ? 3.5 : 2.5;
    if (group == Group::drums || group == Group::bass) return 3.5;
    if (group == Group::backingVocal || group == Group::percussion || group == Group::fx) return 7.0;
    return 4.5;
}

/// The range of an ornament, and of a track that is only a small part of its group.
constexpr double widestRangeLu = 8.0;

/// One track that has a target.
struct Deviation {
    Eigen::Index track = 0;
    Group group = Group::other;
    double lu = 0.0;      ///< How much louder it is than its target.
    double rangeLu = 0.0; ///< Either way.
    double weight = 0.0;  ///< How much it is of the song. Zero for an ornament.
    bool hasOwnTarget = false;
};

std::vector<Deviation> deviationsOf(const Session& session, std::span<const Target> targets, const SongFeatures& song,
                                    std::span<const Activity> activity, const Eigen::VectorXd& fullGainsDb) {
    const double songSeconds = static_cast<double>(song.samples) / song.sampleRateHz;
    std::vector<Deviation> all;
    for (std::size_t i = 0; i < targets.size(); ++i) {
        const Target& target = targets[i];
        const Track& track = session.tracks[i];
        if (!target.lu || track.locked) continue;
        const Group group = track.role->group;
        const bool isMinor = target.isOrnament || target.isAccent || target.isReturn;
        const double shareOfGroup = std::min(1.0, dbToPower(*target.lu - target.groupLu.value_or(*target.lu)));
        const auto row = static_cast<Eigen::Index>(i);
        all.push_back(
            {.track = row,
             .group = group,
             .lu = -fullGainsDb[row],
             .rangeLu = std::lerp(widestRangeLu, groupRangeLu(group, session), isMinor ? 0.0 : std::sqrt(shareOfGroup)),
             .weight = isMinor ? 0.0
                               : dbToPower(*target.lu) *
                                     std::sqrt(playingShare(song.tracks[i], activity[i], 0.0, songSeconds)),
             .hasOwnTarget = track.targetLu.has_value()});
    }
    return all;
}

/// Where the main parts lie: the mean of those that are in range of their median, so that a stray one does not count.
double referenceLu(std::vector<Deviation> deviations) {
    const auto hasSay = [](const Deviation& each) { return each.weight > 0.0 && !each.hasOwnTarget; };
    if (std::ranges::any_of(deviations, hasSay))
        std::erase_if(deviations, std::not_fn(hasSay));
    else
        for (Deviation& each : deviations) each.weight = 1.0;

    std::ranges::stable_sort(deviations, {}, &Deviation::lu);
    double total = 0.0;
    for (const Deviation& each : deviations) total += each.weight;
    auto median = deviations.begin();
    double upToMedian = median->weight;
    while (upToMedian < total / 2.0) upToMedian += (++median)->weight;

    double sum = 0.0;
    double weights = 0.0;
    for (const Deviation& each : deviations) {
        if (std::abs(each.lu - median->lu) > each.rangeLu) continue;
        sum += each.weight * each.lu;
        weights += each.weight;
    }
    return sum / weights;
}

double beyond(double lu, double rangeLu) {
    return lu - std::clamp(lu, -rangeLu, rangeLu);
}

/// How much louder than its target each group is that has a main part, after these moves.
std::map<Group, double> groupDeviationsLu(std::span<const Deviation> deviations, const Eigen::VectorXd& movesDb) {
    std::map<Group, std::pair<double, double>> powersAndWeights;
    for (const Deviation& each : deviations) {
        if (each.weight == 0.0) continue;
        powersAndWeights[each.group].first += each.weight * dbToPower(each.lu + movesDb[each.track]);
        powersAndWeights[each.group].second += each.weight;
    }
    std::map<Group, double> groups;
    for (const auto& [group, sums] : powersAndWeights) groups[group] = powerToDb(sums.first / sums.second);
    return groups;
}

double spreadOf(const Eigen::ArrayXd& values) {
    return std::sqrt((values - values.mean()).square().mean());
}

} // namespace

RangeCheck checkUsualRange(const Session& session, std::span<const Target> targets, const SongFeatures& song,
                           std::span<const Activity> activity, const Eigen::VectorXd& fullGainsDb) {
    RangeCheck check{Eigen::VectorXd::Zero(fullGainsDb.size()), {}};
    std::vector<Deviation> deviations = deviationsOf(session, targets, song, activity, fullGainsDb);
    if (deviations.empty()) return check;
    check.referenceDb = -referenceLu(deviations);
    for (Deviation& each : deviations) each.lu += check.referenceDb;

    for (const auto& [group, lu] : groupDeviationsLu(deviations, check.movesDb))
        if (std::abs(lu) > groupRangeLu(group, session))
            check.groupsOutsideLu[group] = beyond(lu, groupRangeLu(group, session));

    // A group with a target of the user's own moves as a whole, and its tracks keep their balance.
    const auto hasOwnTarget = [&session](Group group) { return session.groupTargetsLu.contains(group); };
    for (const Deviation& each : deviations)
        if (each.hasOwnTarget || !hasOwnTarget(each.group))
            check.movesDb[each.track] = -beyond(each.lu, each.hasOwnTarget ? 0.0 : each.rangeLu);
    const auto groups = groupDeviationsLu(deviations, check.movesDb);
    for (const Deviation& each : deviations)
        if (const auto group = groups.find(each.group); group != groups.end() && !each.hasOwnTarget)
            check.movesDb[each.track] -=
                beyond(group->second, hasOwnTarget(each.group) ? 0.0 : groupRangeLu(each.group, session));
    return check;
}

Eigen::VectorXd gainsForTargets(std::span<const Target> targets, std::span<const Activity> activity) {
    Eigen::VectorXd gainsDb = Eigen::VectorXd::Zero(std::ssize(targets));
    for (std::size_t i = 0; i < targets.size(); ++i)
        if (const auto lu = targets[i].lu)
            gainsDb[static_cast<Eigen::Index>(i)] = zeroLuInLufs + *lu - powerToDb(activity[i].power);
    return gainsDb;
}

bool looksMixed(const Session& session, std::span<const Target> targets, const SongFeatures& song,
                std::span<const Activity> activity) {
    std::vector<Eigen::Index> rows;
    Eigen::ArrayXd levelsLufs(targets.size());
    for (std::size_t i = 0; i < targets.size(); ++i) {
        if (!targets[i].lu) continue;
        rows.push_back(static_cast<Eigen::Index>(i));
        levelsLufs[rows.back()] = powerToDb(activity[i].power) + session.tracks[i].originalGainDb();
    }
    constexpr std::size_t fewestToTell = 4;
    if (rows.size() < fewestToTell) return false;

    const Eigen::VectorXd gainsDb = gainsForTargets(targets, activity) - originalGainsOf(session);
    const Eigen::VectorXd movesDb = checkUsualRange(session, targets, song, activity, gainsDb).movesDb;
    constexpr double mostMoveDb = 1.5;
    if (spreadOf(movesDb(rows)) >= mostMoveDb) return false;

    // Stems are exported in stereo. Raw tracks are mostly mono, and a well set desk leaves them near their targets, so
    // mono files must be much nearer.
    const auto isStereo = [&](Eigen::Index row) { return song.tracks[static_cast<std::size_t>(row)].channels == 2; };
    const double levelSpreadDb = spreadOf(levelsLufs(rows));
    const bool mostlyStereo = 2 * std::ranges::count_if(rows, isStereo) >= std::ssize(rows);
    return spreadOf(gainsDb(rows)) < (mostlyStereo ? levelSpreadDb : std::min(2.0, 0.55 * levelSpreadDb));
}

} // namespace poise
