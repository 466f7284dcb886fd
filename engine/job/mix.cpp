#include "engine/job/mix.h"

#include "engine/analysis/analyse.h"
#include "engine/analysis/inspection.h"
#include "engine/analysis/speech_bleed.h"
#include "engine/balance/focus.h"
#include "engine/render/ride.h"
#include "engine/session/mixer_state.h"
#include "engine/support/errors.h"
#include "engine/tracks/track_reader.h"

#include <fmt/format.h>

namespace poise {
namespace {

namespace fs = std::filesystem;

bool isFocusing(const Session& session) {
    return !session.focus.empty() && session.solvedFor != session.balanceKey();
}

/// Solves the static gains, unless the session's still hold. Returns their premix if that had to be made.
std::optional<Premix> solveGains(Session& session, const Renderer& renderer, const fs::path& output,
                                 std::span<const Activity> activity, JobContext& job, MixResult& result) {
    const bool solving = session.solvedFor != session.balanceKey();
    const bool linear = session.model.info->linearInGain;
    const bool allSilent = std::ranges::all_of(activity, &Activity::silent);
    std::optional<Premix> premix;
    const auto render = [&] {
        premix.reset(); // First, so that there is never more than one on the disk.
        premix.emplace(renderer.premix(output, allSilent ? std::nullopt : std::optional(session.loudnessLufs)));
        result.master = premix->master;
    };

    Solver solver(session, result.song, activity, result.planned, job);
    if (solving) solver.solve(std::nullopt);
    if (session.mode == MixMode::fixed || !linear || isFocusing(session)) render();
    constexpr int mostRounds = 8; // It settles in two or three.
    for (int round = 0; solving && !linear && round < mostRounds && solver.solve(result.master.gainDb); ++round)
        render();
    if (isFocusing(session)) {
        bringIntoFocus(session, result.song, activity, result.master.gainDb, job);
        render();
    }
    session.solvedFor = session.balanceKey();
    result.balance = solver.assess(result.master.gainDb);
    if (solving && !linear && session.mode == MixMode::ride) {
        // The faders will aim for this balance, so it must be to the last bit what the saved session gives.
        JobContext toldAlready = job.withOwnWarnings();
        result.balance =
            Solver(session, result.song, activity, result.planned, toldAlready).assess(result.master.gainDb);
    }
    return premix;
}

PendingMix renderStatic(const Session& session, const Renderer& renderer, std::optional<Premix>& premix,
                        const MixRequest& request, MixResult& result) {
    PendingFile audio = renderer.writeMix(*premix, request.output);
    premix.reset();
    auto stems = renderer.renderStems(request.stems, result.master.gainDb);
    for (const ChannelStrip& strip : mixerStateOf(session).strips)
        result.travels.push_back({strip.gainDb, strip.gainDb, strip.gainDb});
    return {std::move(result), std::move(audio), std::move(stems)};
}

PendingMix renderRide(const Session& session, Ride ride, const MixRequest& request, MixResult& result) {
    ride.rehearse(result.master.gainDb);
    RideLog log(session.tracks, request.movesFile);
    Ride::Performance performance =
        ride.perform(request.output, request.stems, log, request.keepsAutomation ? &result.automation : nullptr);
    result.master = performance.master;
    result.travels = log.travels();
    for (std::size_t i = 0; i < result.travels.size(); ++i)
        if (const auto lu = result.travels[i].loudnessLu;
            lu && result.balance[i].achievedLu && session.mode == MixMode::ride)
            result.balance[i].achievedLu = lu;
    if (auto moves = std::move(log).finish()) performance.stems.push_back(std::move(*moves));
    return {std::move(result), std::move(performance.audio), std::move(performance.stems)};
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

PendingMix mix(Session& session, const MixRequest& request, JobContext& job) {
    if (isFocusing(session) && session.track(session.focus).role->leftOut)
        throw UsageError(fmt::format("\"{}\" is left out, so it cannot be the focus", session.focus));

    MixResult result(request.analysis ? request.analysis : analyseSong(session, job));
    job.warnOfAll(warningsAboutRoles(session));
    job.warnOfAll(result.analysis->warnings);
    std::vector<Activity>& activity = result.activity = findActivity(result.song, rolesOf(session.tracks));
    if (session.mode == MixMode::speech) discountSpeechBleed(session.tracks, result.song, activity);
    setPans(session.tracks, widthsOf(result.song, activity), request.panning);
    for (std::size_t i = 0; i < activity.size(); ++i)
        if (activity[i].silent)
            job.warnings.emplace_back(fmt::format("\"{}\" is silent, or only noise", session.tracks[i].name));

    result.planned = planTargets(session.tracks, session.mixTemplate, result.song, activity);
    const Renderer renderer(session, result.song, job);
    auto premix = solveGains(session, renderer, request.output, activity, job, result);
    if (session.mode == MixMode::fixed) return renderStatic(session, renderer, premix, request, result);
    premix.reset();
    RidePlan plan = planRide(session, result.song, activity, result.balance, job.warnings);
    return renderRide(session, Ride(session, result.song, std::move(plan), job), request, result);
}

} // namespace poise
