#include "engine/balance/own_targets.h"

#include "models/dsp/decibels.h"

namespace poise {
namespace {

void setGroupTargets(std::span<Target> targets, std::span<const Track> tracks,
                     const std::map<Group, double>& groupTargetsLu) {
    for (std::size_t i = 0; i < targets.size(); ++i) {
        const auto own = groupTargetsLu.find(tracks[i].role->group);
        Target& target = targets[i];
        if (own == groupTargetsLu.end() || !target.lu || !target.groupLu) continue;
        *target.lu += own->second - *target.groupLu;
        target.groupLu = own->second;
    }
}

} // namespace

std::vector<Target> withOwnChoices(std::vector<Target> planned, const Session& session,
                                   std::span<const Activity> activity) {
    setGroupTargets(planned, session.tracks, session.groupTargetsLu);
    // What each group's free tracks were to give, and how much more than their share its locked ones give.
    std::map<Group, double> free;
    std::map<Group, double> excess;
    for (std::size_t i = 0; i < planned.size(); ++i) {
        const Track& track = session.tracks[i];
        if (activity[i].silent) continue;
        if (track.targetLu) {
            planned[i].lu = track.targetLu;
            planned[i].heldBackForBleed = false;
        }
        if (planned[i].isReturn) continue;
        if (track.locked)
            excess[track.role->group] +=
                activity[i].power * dbToPower(track.gainBeforeNudgeDb() - zeroLuInLufs) - dbToPower(*planned[i].lu);
        else if (!track.targetLu)
            free[track.role->group] += dbToPower(*planned[i].lu);
    }
    // Under another model or amount, a gain does not tell a K-weighted target.
    if (!session.model.isKWeightedMean() || session.amount != 1.0 || session.autoAmount) return planned;
    for (std::size_t i = 0; i < planned.size(); ++i) {
        const Track& track = session.tracks[i];
        const Group group = track.role->group;
        if (planned[i].lu && !track.locked && !track.targetLu && excess.contains(group))
            *planned[i].lu += powerToDb(std::clamp(1.0 - excess[group] / free[group], 0.5, 2.0));
    }
    return planned;
}

std::vector<double> planTargetsUnheard(std::span<const Track> tracks, const MixTemplate& mixTemplate,
                                       const std::map<Group, double>& groupTargetsLu, MixMode mode) {
    SongFeatures song;
    song.tracks.resize(tracks.size());
    for (TrackFeatures& track : song.tracks) track.blockPowers = {1.0F};
    const std::vector activity(tracks.size(), Activity{.silent = false, .power = 1.0});
    std::vector<Track> unheard(tracks.begin(), tracks.end());
    for (Track& track : unheard) {
        track.follows.clear();
        // Nothing ducks on a stage, so music stays under the talkers, as an effect does.
        if (mode == MixMode::speech && track.role->isMusic()) track.role = findRole("fx");
    }
    std::vector<Target> targets = planTargets(unheard, mixTemplate, song, activity);
    setGroupTargets(targets, tracks, groupTargetsLu);

    // A return cannot follow a source that has not been heard, so it is put where a reverb usually lies: 15 LU under
    // the source, which is this far under an ornament.
    constexpr double returnLu = -9.0;
    const auto names = readNamesOf(tracks);
    std::vector<double> targetsLu;
    for (std::size_t i = 0; i < targets.size(); ++i) {
        const bool isReturn = names[i].isReturn && targets[i].isOrnament && tracks[i].role->group != Group::fx;
        targetsLu.push_back(targets[i].lu.value_or(0.0) + (isReturn ? returnLu : 0.0));
    }
    return targetsLu;
}

} // namespace poise
