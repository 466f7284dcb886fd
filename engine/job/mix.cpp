#include "engine/job/mix.h"

#include "engine/automation/fader_plan.h"
#include "engine/balance/focus.h"
#include "engine/job/arrangement.h"
#include "engine/session/mixer_state.h"
#include "engine/session/nudge.h"
#include "engine/session/project_warnings.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise {
namespace {

/// A desk's unused channels get one warning between them.
void warnOfSilence(const Session& session, std::span<const Activity> activity, Warnings& warnings) {
    std::vector<std::string> names;
    for (std::size_t i = 0; i < activity.size(); ++i)
        if (activity[i].silent && session.tracks[i].follows.empty()) names.push_back(session.tracks[i].name);
    if (!names.empty())
        warnings.emplace_back(
            fmt::format("{} {} silent, or only noise", quotedList(names), names.size() == 1 ? "is" : "are"));
}

bool hasMutes(const Session& session) {
    return std::ranges::any_of(session.tracks, &Track::muted);
}

/// Meters the mix as its faders now stand, and so finds its master gain.
void meterMix(SolvedMix& mix, const Destination& destination, JobContext& job) {
    mix.spool.reset(); // First, so that there is never more than one on the disk.
    mix.spool = masterMix(mix.session, mix.result, destination, job);
}

/// Solves the static gains, unless the session's still hold, and meters the static mix if anything needs that.
void solveGains(SolvedMix& mix, const SolveRequest& request, JobContext& job) {
    Session& session = mix.session;
    MixResult& result = mix.result;
    const bool solving = session.solvedFor != session.balanceKey();
    const bool linear = session.model.info->linearInGain;
    const bool focusing = isFocusing(session);
    if (focusing && session.track(session.focus).muted)
        job.warnings.emplace_back(
            fmt::format("\"{}\" is muted, but the faders still make room for it as the focus", session.focus));

    const Destination destination = session.mode == MixMode::fixed ? request.destination : Destination{};
    Solver solver(session, result.song, result.activity, result.planned, job);
    const auto solve = [&] {
        solver.solve(std::nullopt);
        if (linear && !focusing) return;
        meterMix(mix, destination, job);
        constexpr int mostRounds = 8; // It settles in two or three.
        for (int round = 0; !linear && round < mostRounds && solver.solve(result.master.gainDb); ++round)
            meterMix(mix, destination, job);
        if (focusing) bringIntoFocus(session, result.song, result.activity, result.master.gainDb, job);
    };
    if (solving) withoutNudgesOrMutes(session, solve);
    session.solvedFor = session.balanceKey();

    const bool isNudged = std::ranges::any_of(session.tracks, [](const Track& track) { return track.nudgeDb != 0.0; });
    const bool isMetered = solving && !linear && !focusing && !isNudged && !hasMutes(session);
    if (!isMetered && (session.mode == MixMode::fixed || !linear || focusing)) meterMix(mix, destination, job);

    result.balance = solver.assess(result.master.gainDb);
    for (const ChannelStrip& strip : mixerStateOf(session).strips)
        result.travels.push_back({strip.gainDb, strip.gainDb, strip.gainDb});
}

/// Moves the faders around their static gains, and meters that mix.
void rideFaders(SolvedMix& mix, const Destination& destination, JobContext& job) {
    const Session& session = mix.session;
    MixResult& result = mix.result;
    if (session.riding.preset == Preset::standard) {
        FaderPlan plan =
            planFaders({session, result.song, result.activity, result.balance, result.panel}, job.warnings);
        result.automation.tracks = std::move(plan.curves);
        result.travels = std::move(plan.travels);
        meterMix(mix, destination, job);
        if (const auto warning = unevenLimitingOf(session, result)) job.warnings.push_back(*warning);
    } else {
        mix.spool = mixAsInThesis(session, result, destination, job);
    }
    for (std::size_t i = 0; i < result.travels.size(); ++i)
        if (const auto lu = result.travels[i].loudnessLu;
            lu && result.balance[i].achievedLu && session.mode == MixMode::ride)
            result.balance[i].achievedLu = lu;
}

} // namespace

std::vector<Width> widthsOf(const SongFeatures& song, std::span<const Activity> activity) {
    std::vector widths(activity.size(), Width::nothing);
    for (std::size_t i = 0; i < widths.size(); ++i)
        if (!activity[i].silent) widths[i] = song.tracks[i].channels == 1 ? Width::mono : Width::stereo;
    return widths;
}

SolvedMix solveMix(Session session, const SolveRequest& request, const JobContext& job) {
    requireTracks(session);
    JobContext own = job.withOwnWarnings();
    MixResult result(request.analysis ? request.analysis : analyseSong(session, own));
    if (isFocusing(session) && session.track(session.focus).role->leftOut)
        throw UsageError(fmt::format("\"{}\" is left out, so it cannot be the focus", session.focus));
    own.warnOfAll(warningsAboutProject(session));
    own.warnOfAll(warningsAboutRoles(session));
    own.warnOfAll((isFocusing(session) ? session.model.masked() : session.model).caveats());
    own.warnOfAll(result.analysis->warnings);

    std::vector<Activity>& activity = result.activity = findActivity(result.song, rolesOf(session.tracks));
    if (session.mode == MixMode::speech) result.panel = findSpeechBleed(session.tracks, result.song, activity);
    const bool solving = session.solvedFor != session.balanceKey();
    relinkReturns(session, *result.analysis);
    setPans(session.tracks, widthsOf(result.song, activity), request.panning);
    applyPansAndNudges(request.pans, request.nudgesDb, session);
    warnOfSilence(session, activity, own.warnings);
    result.planned = planTargets(session.tracks, session.mixTemplate, result.song, activity, session.mode);

    SolvedMix mix{std::move(session), std::move(result)};
    solveGains(mix, request, own);
    own.warnOfAll(warningsAboutArrangement(mix.session, mix.result, solving));
    if (mix.session.mode != MixMode::fixed) rideFaders(mix, request.destination, own);
    mix.warnings = std::move(own.warnings);
    return mix;
}

} // namespace poise
