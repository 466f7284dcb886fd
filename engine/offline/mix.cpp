#include "engine/offline/mix.h"

#include "engine/io/audio_writer.h"
#include "engine/offline/analyse.h"
#include "engine/session/panning.h"
#include "engine/session/session_file.h"
#include "engine/support/errors.h"

#include <fmt/format.h>

#include <set>

namespace poise {
namespace {

namespace fs = std::filesystem;

void checkOutputs(const Session& session, const MixRequest& request) {
    checkOutputFormat(request.output, session.samples);
    std::vector outputs{request.output};
    if (!request.sessionFile.empty()) outputs.push_back(request.sessionFile);
    if (!request.stemsFolder.empty())
        for (const Track& track : session.tracks) outputs.push_back(stemPath(request.stemsFolder, track));

    std::vector inputs = request.otherInputs;
    for (const auto* list : {&session.tracks, &session.leftOut})
        for (const Track& track : *list) inputs.insert(inputs.end(), track.files.begin(), track.files.end());

    std::set<fs::path> taken;
    std::error_code ignored;
    for (const fs::path& output : outputs) {
        const fs::path place = fs::weakly_canonical(fs::absolute(output), ignored);
        if (std::ranges::any_of(inputs, [&](const fs::path& input) { return fs::equivalent(input, place, ignored); }))
            throw InputError(output, "it is one of the inputs, and Poise never overwrites those; choose another name");
        if (!place.empty() && !taken.insert(place).second) throw InputError(output, "two outputs would have this name");
        if (fs::is_directory(place, ignored)) throw InputError(output, "it is a folder; name a file");
    }
    if (!request.stemsFolder.empty())
        for (const Track& track : session.tracks) requireFreeOrOwn(stemPath(request.stemsFolder, track));
}

std::string quotedNames(std::span<const Track> tracks, const std::function<bool(const Track&)>& wanted) {
    std::vector<std::string> names;
    for (const Track& track : tracks)
        if (wanted(track)) names.push_back('"' + track.name + '"');
    return fmt::format("{}", fmt::join(names, ", "));
}

std::vector<std::string> warningsAboutRoles(const Session& session) {
    std::vector<std::string> warnings;
    for (const Track& track : session.leftOut)
        warnings.push_back(fmt::format("\"{}\" is left out, as its role is {}; give it another with --role to mix it",
                                       track.name, track.role->name));
    const std::string unknown =
        quotedNames(session.tracks, [](const Track& track) { return track.role->name == "other"; });
    if (!unknown.empty())
        warnings.push_back(
            fmt::format("no role is known for {}, mixed as other; set one with --role TRACK=ROLE", unknown));
    return warnings;
}

void setPans(Session& session, const MixResult& result, Panning panning) {
    if (panning == Panning::centre)
        for (Track& track : session.tracks) track.pan = 0.0;
    if (panning == Panning::automatic) {
        std::vector widths(session.tracks.size(), Width::nothing);
        for (std::size_t i = 0; i < widths.size(); ++i)
            if (!result.balance[i].silent())
                widths[i] = result.song.tracks[i].channels == 1 ? Width::mono : Width::stereo;
        spreadTracks(session.tracks, widths);
    }
}

} // namespace

MixResult mix(Session& session, const MixRequest& request, Workers& workers, const ProgressListener& listener) {
    if (session.tracks.empty())
        throw InputError(fmt::format("there is nothing to mix: every track is left out by its role ({}); give one "
                                     "another with --role TRACK=ROLE",
                                     quotedNames(session.leftOut, [](const Track&) { return true; })));
    checkOutputs(session, request);

    MixResult result;
    result.warnings = warningsAboutRoles(session);
    result.song = analyse(session.tracks, *session.model, workers, listener, result.warnings);
    result.balance = solve(session, result.song);
    setPans(session, result, request.panning);
    for (std::size_t i = 0; i < session.tracks.size(); ++i)
        if (result.balance[i].silent())
            result.warnings.push_back(fmt::format("\"{}\" is silent, or only noise", session.tracks[i].name));

    std::vector<PendingFile> files;
    if (!request.sessionFile.empty()) files.push_back(saveSession(session, request.sessionFile));
    const Renderer renderer(session, result.song, workers, listener);
    const bool allSilent = std::ranges::all_of(result.balance, &TrackBalance::silent);
    auto [mixFile, master] =
        renderer.renderMix(request.output, allSilent ? std::nullopt : std::optional(session.loudnessLufs));
    result.master = master;
    files.push_back(std::move(mixFile));
    if (!request.stemsFolder.empty())
        std::ranges::move(renderer.renderStems(request.stemsFolder, master.gainDb, result.warnings),
                          std::back_inserter(files));

    for (PendingFile& file : files) file.commit();
    return result;
}

} // namespace poise
