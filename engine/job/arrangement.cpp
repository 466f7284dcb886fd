#include "engine/job/arrangement.h"

#include "engine/analysis/returns.h"
#include "engine/balance/gains.h"
#include "engine/balance/usual_range.h"
#include "engine/session/folder_roles.h"
#include "engine/session/mixer_state.h"
#include "engine/session/nudge.h"
#include "engine/session/selection.h"
#include "engine/support/text.h"
#include "models/dsp/decibels.h"

#include <fmt/format.h>

namespace poise {
namespace {

void warnOfReturn(const Session& session, const MixResult& result, std::size_t effect, Warnings& warnings) {
    const Track& track = session.tracks[effect];
    const auto powerInMix = [&](std::size_t i) {
        return result.activity[i].power * dbToPower(session.tracks[i].gainDb);
    };
    double sourcePower = 0.0;
    std::vector<std::string> muted;
    for (const std::size_t source : sourcesOfReturn(session.tracks, effect)) {
        sourcePower += powerInMix(source);
        if (session.tracks[source].muted) muted.push_back(session.tracks[source].name);
    }
    if (!muted.empty())
        warnings.emplace_back(
            fmt::format("\"{}\" is a shared return, so {} can still be heard in it", track.name, quotedList(muted)),
            "silence it with --mute");

    // A return that was normalised when it was exported has lost its level against its source.
    constexpr double loudestUsualLu = -2.0;
    if (track.isFollowing() && track.nudgeDb >= 0.0 && powerInMix(effect) > sourcePower * dbToPower(loudestUsualLu))
        warnings.emplace_back(fmt::format("\"{}\" follows {}, but is about as loud or louder; was it normalised?",
                                          track.name, quotedList(track.follows)),
                              "lower it with --nudge, or give it a --target");
}

/// A fader that was solved for a return that Poise could not match is likely to be too high.
void warnOfUnmatchedReturns(const Session& session, const MixResult& result, Warnings& warnings) {
    const auto names = readNamesAndFolders(session.tracks);
    for (std::size_t i = 0; i < names.size(); ++i) {
        const Track& track = session.tracks[i];
        const Target& target = result.planned[i];
        const bool isPartToo = track.role->group == Group::backingVocal; // Echoes are often sung.
        if (names[i].isReturn && target.isOrnament && !isPartToo && !track.targetLu && !track.locked)
            warnings.emplace_back(
                fmt::format(
                    "\"{}\" is named as an effect return, but no source is heard in it, so it has a target of its own",
                    track.name),
                "if it is too loud, lower it with --nudge");
    }
}

void warnOfReturnsThatDoNotFollow(const Session& session, const MixResult& result, Warnings& warnings) {
    std::vector<std::string> names;
    for (std::size_t i = 0; i < result.analysis->sourcesOfReturns.size(); ++i)
        if (!result.analysis->sourcesOfReturns[i].empty() && session.tracks[i].follows.empty())
            names.push_back(session.tracks[i].name);
    if (!names.empty())
        warnings.emplace_back(
            fmt::format("the session's gains are kept, though they were not solved for the effect return{} {}",
                        names.size() == 1 ? "" : "s", quotedList(names)),
            "solve them again with --rebalance");
}

/// In a project, a track that is so much too quiet may be meant to be, or may owe its level to a plug-in.
void warnOfLargeRises(const Session& session, const Eigen::VectorXd& changesDb, Warnings& warnings) {
    constexpr double largeDb = 20.0;
    for (Eigen::Index i = 0; const Track& track : session.tracks)
        if (const double db = changesDb[i++]; db > largeDb && !track.locked && !track.muted && !track.targetLu)
            warnings.emplace_back(
                fmt::format("\"{}\" is raised by {:.0f} dB{}; check it before you listen at full volume", track.name,
                            db, track.isUncertain() ? ", which is too much if its plug-ins make it louder" : ""),
                "to keep its fader, give it the role unused with --role");
}

} // namespace

void relinkReturns(Session& session, const Analysis& analysis) {
    if (session.solvedFor == session.balanceKey()) return;
    if (session.mode == MixMode::speech)
        linkReturns(session.tracks, {});
    else
        linkReturns(session.tracks, analysis.sourcesOfReturns);
}

void applyPansAndNudges(const ByTrack<double>& pans, const ByTrack<double>& nudgesDb, Session& session) {
    Warnings toldAlready;
    for (const auto& [who, pan] : pans)
        for (const std::string& name : selectTracks(session, who, Prefer::group, toldAlready).names)
            session.track(name).pan = pan;
    for (const auto& [who, db] : nudgesDb)
        nudge(session, selectTracks(session, who, Prefer::group, toldAlready).names, db);
}

Warnings warningsAboutArrangement(const Session& session, const MixResult& result, bool wasSolvedNow) {
    Warnings warnings;
    const MixerState mixer = mixerStateOf(session);
    for (std::size_t i = 0; i < session.tracks.size(); ++i)
        if (!session.tracks[i].follows.empty() && !mixer.strips[i].muted) warnOfReturn(session, result, i, warnings);

    const Eigen::VectorXd changesDb = changesFromProjectDb(session, result.song);
    if (session.project) warnOfLargeRises(session, changesDb, warnings);
    if (session.mode == MixMode::speech) return warnings;
    (wasSolvedNow ? warnOfUnmatchedReturns : warnOfReturnsThatDoNotFollow)(session, result, warnings);

    const bool ignoresLevels = wasSolvedNow && session.amount == 1.0 && !session.autoAmount;
    constexpr double noticeableDb = 0.5;
    const bool keepsProject = session.project && changesDb.lpNorm<Eigen::Infinity>() < noticeableDb;
    if (ignoresLevels && !keepsProject && looksMixed(session, result.planned, result.song, result.activity))
        warnings.emplace_back(fmt::format("these tracks look {}, but Poise has set its own balance in place of theirs",
                                          session.project ? "mixed already" : "like finished stems"),
                              "keep theirs with --amount auto");
    return warnings;
}

} // namespace poise
