#include "engine/offline/mix.h"

#include "engine/io/audio_writer.h"
#include "engine/offline/analyse.h"
#include "engine/offline/focus.h"
#include "engine/session/panning.h"
#include "engine/session/session_file.h"
#include "engine/support/errors.h"

#include <fmt/format.h>

namespace poise {
namespace {

namespace fs = std::filesystem;

void checkOutputs(const Session& session, const MixRequest& request) {
    checkOutputFormat(request.output, session.samples);
    std::vector outputs{request.output, request.sessionFile};
    if (!request.stemsFolder.empty())
        for (const Track& track : session.tracks) outputs.push_back(stemPath(request.stemsFolder, track));

    auto inputs = session.files();
    inputs.insert(inputs.end(), request.otherInputs.begin(), request.otherInputs.end());
    requireSeparate(outputs, inputs);
    if (!request.stemsFolder.empty())
        for (const Track& track : session.tracks) requireFreeOrOwn(stemPath(request.stemsFolder, track));
}

void setPans(Session& session, const SongFeatures& song, std::span<const Activity> activity, Panning panning) {
    if (panning == Panning::centre)
        for (Track& track : session.tracks) track.pan = 0.0;
    if (panning == Panning::automatic) {
        std::vector widths(session.tracks.size(), Width::nothing);
        for (std::size_t i = 0; i < widths.size(); ++i)
            if (!activity[i].silent) widths[i] = song.tracks[i].channels == 1 ? Width::mono : Width::stereo;
        spreadTracks(session.tracks, widths);
    }
}

} // namespace

MixResult mix(Session& session, const MixRequest& request, Workers& workers, const ProgressListener& listener) {
    requireTracks(session);
    checkOutputs(session, request);
    const bool solving = session.solvedFor != session.balanceKey();
    const bool focusing = solving && !session.focus.empty();
    if (focusing && session.track(session.focus).role->leftOut)
        throw UsageError(fmt::format("\"{}\" is left out, so it cannot be the focus", session.focus));

    MixResult result;
    result.warnings = warningsAboutRoles(session);
    result.song =
        analyse(sourcesOf(session.tracks), session.model,
                focusing ? KeepSpectra::always : KeepSpectra::ifTheModelNeedsThem, workers, listener, result.warnings);
    const auto activity = findActivity(result.song, rolesOf(session.tracks));
    setPans(session, result.song, activity, request.panning);
    for (std::size_t i = 0; i < activity.size(); ++i)
        if (activity[i].silent)
            result.warnings.push_back(fmt::format("\"{}\" is silent, or only noise", session.tracks[i].name));

    const Renderer renderer(session, result.song, workers, listener);
    const bool allSilent = std::ranges::all_of(activity, &Activity::silent);
    const auto render = [&] {
        return renderer.premix(request.output, allSilent ? std::nullopt : std::optional(session.loudnessLufs));
    };
    Solver solver(session, result.song, activity, workers, listener);
    if (solving) solver.solve(std::nullopt);
    std::optional premix(render());
    const auto renderAgain = [&] {
        premix.reset(); // First, so that there is never more than one on the disk.
        premix.emplace(render());
    };
    if (solving && !session.model.info->linearInGain) {
        constexpr int mostRounds = 8; // It settles in two or three.
        for (int round = 0; round < mostRounds && solver.solve(premix->master.gainDb); ++round) renderAgain();
    }
    if (focusing) {
        bringIntoFocus(session, result.song, activity, premix->master.gainDb, workers, listener, result.warnings);
        renderAgain();
    }
    session.solvedFor = session.balanceKey();
    result.master = premix->master;
    result.balance = solver.assess(result.master.gainDb, result.warnings);

    std::vector<PendingFile> files;
    if (!request.sessionFile.empty()) files.push_back(saveSession(session, request.sessionFile));
    files.push_back(renderer.writeMix(*premix, request.output));
    premix.reset();
    if (!request.stemsFolder.empty())
        std::ranges::move(renderer.renderStems(request.stemsFolder, result.master.gainDb, result.warnings),
                          std::back_inserter(files));

    for (PendingFile& file : files) file.commit();
    return result;
}

} // namespace poise
