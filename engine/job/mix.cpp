#include "engine/job/mix.h"

#include "engine/analysis/speech_bleed.h"
#include "engine/balance/focus.h"
#include "engine/job/arrangement.h"
#include "engine/render/ride.h"
#include "engine/session/mixer_state.h"
#include "engine/session/nudge.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise {
namespace {

Spool* newSpool(SolvedMix& mix, const SolveRequest& request) {
    if (request.spoolBeside.empty()) return nullptr;
    mix.spool.reset(); // First, so that there is never more than one on the disk.
    return &mix.spool.emplace(request.spoolBeside);
}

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

Session unmuted(Session session) {
    for (Track& track : session.tracks) track.muted = false;
    return session;
}

/// Meters the static mix, and so finds its master gain.
void meterMix(SolvedMix& mix, const SolveRequest& request, JobContext& job) {
    const Session& session = mix.session;
    MixResult& result = mix.result;
    const bool allSilent = std::ranges::all_of(result.activity, &Activity::silent);
    const auto wantedLufs = allSilent ? std::nullopt : std::optional(session.loudnessLufs);
    Spool* spool = session.mode == MixMode::fixed ? newSpool(mix, request) : nullptr;
    if (!session.keepsMaster || !hasMutes(session)) {
        result.master = Renderer(session, result.song, job).meter(wantedLufs, spool);
        return;
    }

    result.master = Renderer(unmuted(session), result.song, job).meter(wantedLufs, nullptr);
    if (session.mode != MixMode::fixed) return;
    const double fullMixDb = result.master.gainDb;
    result.master = Renderer(session, result.song, job).meterAt(fullMixDb, spool);
    if (result.master.setBy == MasterLimit::truePeak)
        job.warnings.emplace_back(
            fmt::format("the mix would clip at the full mix's master gain, so that is {:.1f} dB lower",
                        fullMixDb - result.master.gainDb));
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

    Solver solver(session, result.song, result.activity, result.planned, job);
    const auto solve = [&] {
        solver.solve(std::nullopt);
        if (linear && !focusing) return;
        meterMix(mix, request, job);
        constexpr int mostRounds = 8; // It settles in two or three.
        for (int round = 0; !linear && round < mostRounds && solver.solve(result.master.gainDb); ++round)
            meterMix(mix, request, job);
        if (focusing) bringIntoFocus(session, result.song, result.activity, result.master.gainDb, job);
    };
    if (solving) withoutNudgesOrMutes(session, solve);
    session.solvedFor = session.balanceKey();

    const bool isNudged = std::ranges::any_of(session.tracks, [](const Track& track) { return track.nudgeDb != 0.0; });
    const bool isMetered = solving && !linear && !focusing && !isNudged && !hasMutes(session);
    if (!isMetered && (session.mode == MixMode::fixed || !linear || focusing)) meterMix(mix, request, job);

    result.balance = solver.assess(result.master.gainDb);
    if (solving && !linear && session.mode == MixMode::ride) {
        // The faders will aim for this balance, so it must be to the last bit what the saved session gives.
        JobContext toldAlready = job.withOwnWarnings();
        result.balance =
            Solver(session, result.song, result.activity, result.planned, toldAlready).assess(result.master.gainDb);
    }
    for (const ChannelStrip& strip : mixerStateOf(session).strips)
        result.travels.push_back({strip.gainDb, strip.gainDb, strip.gainDb});
}

/// A return's fader is its sources', so it is reported over the time in which they play, and not in which it does.
void reportReturnsWithSources(const RidePlan& plan, std::vector<FaderTravel>& travels) {
    for (std::size_t i = 0; i < travels.size(); ++i) {
        const ChannelSetup& channel = plan.setup.channels[i];
        if (channel.follows.empty()) continue;
        for (const auto db : {&FaderTravel::meanDb, &FaderTravel::lowestDb, &FaderTravel::highestDb}) {
            double sumDb = 0.0;
            for (const std::size_t source : channel.follows) sumDb += travels[source].*db;
            travels[i].*db =
                roundToFaderStep(sumDb / static_cast<double>(channel.follows.size()) + channel.aboveSourcesDb);
        }
    }
}

/// Moves the faders around their static gains, and meters that mix.
void rideFaders(SolvedMix& mix, const SolveRequest& request, JobContext& job) {
    MixResult& result = mix.result;
    const bool keepsMaster = mix.session.keepsMaster && hasMutes(mix.session);
    RidePlan& plan =
        mix.ride.emplace(planRide(mix.session, result.song, result.activity, result.balance, job.warnings));
    Ride ride(mix.session, result.song, plan, job);
    if (!keepsMaster) applyMutes(mix.session, plan);
    ride.rehearse(result.master.gainDb);
    if (keepsMaster) {
        applyMutes(mix.session, plan);
        plan.masterSetBy = MasterLimit::fullMix;
    }

    RideLog log(mix.session.tracks.size());
    result.master = ride.perform(log, {newSpool(mix, request), request.keepsAutomation ? &result.automation : nullptr,
                                       request.keepsMoves ? &mix.moves : nullptr});
    result.travels = log.travels();
    reportReturnsWithSources(plan, result.travels);
    for (std::size_t i = 0; i < result.travels.size(); ++i)
        if (const auto lu = result.travels[i].loudnessLu;
            lu && result.balance[i].achievedLu && mix.session.mode == MixMode::ride)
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
    own.warnOfAll(warningsAboutRoles(session));
    own.warnOfAll(result.analysis->warnings);

    std::vector<Activity>& activity = result.activity = findActivity(result.song, rolesOf(session.tracks));
    if (session.mode == MixMode::speech) discountSpeechBleed(session.tracks, result.song, activity);
    const bool solving = session.solvedFor != session.balanceKey();
    relinkReturns(session, *result.analysis);
    setPans(session.tracks, widthsOf(result.song, activity), request.panning);
    applyPansAndNudges(request.pans, request.nudgesDb, session);
    warnOfSilence(session, activity, own.warnings);
    result.planned = planTargets(session.tracks, session.mixTemplate, result.song, activity, session.mode);

    SolvedMix mix{std::move(session), std::move(result)};
    solveGains(mix, request, own);
    own.warnOfAll(warningsAboutArrangement(mix.session, mix.result, solving));
    if (mix.session.mode != MixMode::fixed) rideFaders(mix, request, own);
    mix.warnings = std::move(own.warnings);
    return mix;
}

PendingMix writeMix(SolvedMix& solved, const MixPaths& paths, JobContext& job) {
    const Session& session = solved.session;
    const SongFeatures& song = solved.result.song;
    const double masterDb = solved.result.master.gainDb;
    OutputFormat format{song.sampleRateHz, 2, session.samples, Origin::poiseMix, song.samples};
    format.tags = session.tags;
    // A ride has been through its master already, as the limiter comes after that.
    PendingFile audio = solved.spool.value().write(paths.mix, format, solved.ride ? 0.0 : masterDb, job.listener);
    solved.spool.reset();

    const auto pass = [&](std::span<const Stem> stems, const OutputFormat& ofStems) {
        return solved.ride ? Ride(session, song, *solved.ride, job).renderStems(stems, ofStems)
                           : Renderer(session, song, job).renderStems(stems, ofStems, masterDb);
    };
    auto others = writeStems(paths.stems, {song.sampleRateHz, 2, session.samples, Origin::poiseStem, song.samples},
                             pass, job.warnings);
    if (!paths.moves.empty()) others.push_back(solved.moves.write(paths.moves, session.tracks));
    return {std::move(audio), std::move(others)};
}

} // namespace poise
