#include "engine/job/mix.h"

#include "engine/analysis/analyse.h"
#include "engine/analysis/inspection.h"
#include "engine/analysis/speech_bleed.h"
#include "engine/balance/focus.h"
#include "engine/render/ride.h"
#include "engine/session/mixer_state.h"
#include "engine/session/nudge.h"
#include "engine/support/errors.h"
#include "engine/tracks/track_reader.h"

#include <fmt/format.h>

namespace poise {
namespace {

bool isFocusing(const Session& session) {
    return !session.focus.empty() && session.solvedFor != session.balanceKey();
}

Spool* newSpool(SolvedMix& mix, const SolveRequest& request) {
    if (request.spoolBeside.empty()) return nullptr;
    mix.spool.reset(); // First, so that there is never more than one on the disk.
    return &mix.spool.emplace(request.spoolBeside);
}

/// Solves the static gains, unless the session's still hold, and meters the static mix if anything needs that.
void solveGains(SolvedMix& mix, const SolveRequest& request, JobContext& job) {
    Session& session = mix.session;
    MixResult& result = mix.result;
    const bool solving = session.solvedFor != session.balanceKey();
    const bool linear = session.model.info->linearInGain;
    const bool fixed = session.mode == MixMode::fixed;
    const bool allSilent = std::ranges::all_of(result.activity, &Activity::silent);
    const auto meter = [&] {
        result.master = Renderer(session, result.song, job)
                            .meter(allSilent ? std::nullopt : std::optional(session.loudnessLufs),
                                   fixed ? newSpool(mix, request) : nullptr);
    };

    Solver solver(session, result.song, result.activity, result.planned, job);
    const bool focusing = isFocusing(session);
    const bool hasNotes =
        std::ranges::any_of(session.tracks, [](const Track& track) { return track.muted || track.nudgeDb != 0.0; });
    bool isMetered = false;
    if (solving)
        withoutNudgesOrMutes(session, [&] {
            solver.solve(std::nullopt);
            if (linear && !focusing) return;
            meter();
            constexpr int mostRounds = 8; // It settles in two or three.
            for (int round = 0; !linear && round < mostRounds && solver.solve(result.master.gainDb); ++round) meter();
            if (focusing) bringIntoFocus(session, result.song, result.activity, result.master.gainDb, job);
            isMetered = !focusing && !hasNotes;
        });
    if (!isMetered && (fixed || !linear || focusing)) meter();
    session.solvedFor = session.balanceKey();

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

/// Moves the faders around their static gains, and meters that mix.
void rideFaders(SolvedMix& mix, const SolveRequest& request, JobContext& job) {
    MixResult& result = mix.result;
    mix.ride = planRide(mix.session, result.song, result.activity, result.balance, job.warnings);
    Ride ride(mix.session, result.song, *mix.ride, job);
    ride.rehearse(result.master.gainDb);

    RideLog log(mix.session.tracks.size());
    result.master = ride.perform(log, {newSpool(mix, request), request.keepsAutomation ? &result.automation : nullptr,
                                       request.keepsMoves ? &mix.moves : nullptr});
    result.travels = log.travels();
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

bool shareAnalysis(const Session& a, const Session& b) {
    return a.model.info == b.model.info && a.model.descriptor() == b.model.descriptor() &&
           a.model.listening == b.model.listening && isFocusing(a) == isFocusing(b) &&
           haveSameAudio(a.tracks, b.tracks);
}

std::shared_ptr<const Analysis> analyseSong(const Session& session, JobContext& job) {
    JobContext own = job.withOwnWarnings();
    for (const Track& track : session.tracks) prepareTrack(track, own);
    const KeepSpectra keep = isFocusing(session) ? KeepSpectra::always : KeepSpectra::ifTheModelNeedsThem;
    SongFeatures song = analyse(sourcesOf(session.tracks, job.caches), session.model, keep, own);
    own.warnOfAll(compareTracks(session.tracks, song));
    return std::make_shared<Analysis>(Analysis{std::move(song), std::move(own.warnings)});
}

SolvedMix solveMix(Session session, const SolveRequest& request, const JobContext& job) {
    requireTracks(session);
    if (isFocusing(session) && session.track(session.focus).role->leftOut)
        throw UsageError(fmt::format("\"{}\" is left out, so it cannot be the focus", session.focus));

    JobContext own = job.withOwnWarnings();
    MixResult result(request.analysis ? request.analysis : analyseSong(session, own));
    own.warnOfAll(warningsAboutRoles(session));
    own.warnOfAll(result.analysis->warnings);

    std::vector<Activity>& activity = result.activity = findActivity(result.song, rolesOf(session.tracks));
    if (session.mode == MixMode::speech) discountSpeechBleed(session.tracks, result.song, activity);
    setPans(session.tracks, widthsOf(result.song, activity), request.panning);
    for (std::size_t i = 0; i < activity.size(); ++i)
        if (activity[i].silent)
            own.warnings.emplace_back(fmt::format("\"{}\" is silent, or only noise", session.tracks[i].name));
    result.planned = planTargets(session.tracks, session.mixTemplate, result.song, activity);

    SolvedMix mix{std::move(session), std::move(result)};
    solveGains(mix, request, own);
    if (mix.session.mode != MixMode::fixed) rideFaders(mix, request, own);
    mix.warnings = std::move(own.warnings);
    return mix;
}

PendingMix writeMix(SolvedMix& solved, const MixPaths& paths, JobContext& job) {
    const Session& session = solved.session;
    const SongFeatures& song = solved.result.song;
    const double masterDb = solved.result.master.gainDb;
    const OutputFormat format{song.sampleRateHz, 2, session.samples, Origin::poiseMix, song.samples};
    // A ride has been through its master already, as the limiter comes after that.
    PendingFile audio = solved.spool.value().write(paths.mix, format, solved.ride ? 0.0 : masterDb, job.listener);
    solved.spool.reset();

    auto others = solved.ride ? Ride(session, song, *solved.ride, job).renderStems(paths.stems)
                              : Renderer(session, song, job).renderStems(paths.stems, masterDb);
    if (!paths.moves.empty()) others.push_back(solved.moves.write(paths.moves, session.tracks));
    return {std::move(audio), std::move(others)};
}

} // namespace poise
