#include "engine/job/delivery.h"

#include "engine/export/daw_project.h"
#include "engine/export/lists.h"
#include "engine/export/project_copy.h"
#include "engine/export/report/html.h"
#include "engine/export/report/report.h"
#include "engine/io/audio_writer.h"
#include "engine/io/lossy_writer.h"
#include "engine/io/open_files.h"
#include "engine/io/text/text_file.h"
#include "engine/job/mix_files.h"
#include "engine/session/mixer_state.h"
#include "engine/session/session_file.h"
#include "engine/support/errors.h"
#include "engine/support/system.h"
#include "engine/support/text.h"
#include "engine/tracks/open_tracks.h"

#include <fmt/format.h>

namespace poise {
namespace {

namespace fs = std::filesystem;

enum class ExportKind { reaper, dawProject, ardour, faderSheet, audacityList };

ExportKind kindOf(const fs::path& path) {
    const std::string extension = asciiLower(path.extension().string());
    if (extension == ".rpp") return ExportKind::reaper;
    if (extension == ".dawproject") return ExportKind::dawProject;
    if (extension == ".ardour") return ExportKind::ardour;
    if (extension == ".csv") return ExportKind::faderSheet;
    if (extension == ".lof") return ExportKind::audacityList;
    throw UsageError(
        fmt::format("{}: end an export's name in .rpp, .dawproject, .ardour, .csv or .lof", path.string()));
}

bool asksFor(const Delivery& delivery, ExportKind kind) {
    return std::ranges::count(delivery.exports, kind, kindOf) > 0;
}

std::vector<fs::path> stemPathsOf(const Session& session, const Delivery& delivery) {
    const fs::path folder = stemsFolderOf(delivery);
    const bool listed = asksFor(delivery, ExportKind::audacityList);
    std::vector<fs::path> paths;
    if (folder.empty()) return paths;
    const auto cannotName = [&folder](const fs::path& list) {
        return kindOf(list) == ExportKind::audacityList && !isQuotable(pathFrom(folderOf(list), folder / "").string());
    };
    if (std::ranges::any_of(delivery.exports, cannotName))
        throw InputError(
            folder, "an Audacity list cannot hold a path with a \" or a line break; choose another --stems folder");
    for (const Track& track : session.tracks)
        paths.push_back(folder / ((listed ? quotable(track.name) : track.name) + ".wav"));
    return paths;
}

/// Those of the tracks, and then those of the groups.
std::vector<Stem> stemsOf(const Session& session, const Delivery& delivery) {
    std::vector<Stem> stems;
    for (const fs::path& path : stemPathsOf(session, delivery))
        stems.push_back({path, session.tracks[stems.size()].name, {stems.size()}});
    if (delivery.groupStemsFolder.empty()) return stems;
    for (const auto& [group, tracks] : mixerStateOf(session).groups()) {
        const std::string name(groupName(group));
        stems.push_back({delivery.groupStemsFolder / (name + ".wav"), name, tracks});
    }
    return stems;
}

bool writesAnything(const Delivery& delivery) {
    const std::array others{&delivery.stemsFolder, &delivery.groupStemsFolder, &delivery.session, &delivery.moves,
                            &delivery.report};
    return delivery.writesMix || !delivery.exports.empty() || !std::ranges::all_of(others, &fs::path::empty);
}

void checkFormats(const Delivery& delivery, PcmFormat samples) {
    if (delivery.writesMix && !isLossyName(delivery.mix)) checkOutputFormat(delivery.mix, samples);
    std::ranges::for_each(delivery.exports, kindOf);
    html::checkPageName(delivery.report);
}

/// The most that are open at once. Every output stays open until all are complete.
std::size_t openFilesToDeliver(const Session& session, const Delivery& delivery) {
    const std::size_t playing = openFilesToPlay(session.tracks);
    const std::size_t stems = stemsOf(session, delivery).size();
    std::size_t most = playing + (delivery.groupStemsFolder.empty() ? 0 : stems);

    std::size_t held = stems;
    for (const fs::path& path : delivery.exports) {
        // One project keeps copies of what it cannot play in place. The other holds every track while it is written.
        if (kindOf(path) == ExportKind::reaper) held += countFilesNotIn(reaperAbilities().containers, session.tracks);
        if (kindOf(path) == ExportKind::ardour) held += countFilesNotIn(ardourAbilities().containers, session.tracks);
        if (kindOf(path) == ExportKind::dawProject) most = std::max(most, held + session.tracks.size() + 3);
    }
    most = std::max(most, held + (delivery.report.empty() ? openFilesPerWorker : playing));
    constexpr std::size_t mixAndDocuments = 4;
    return most + delivery.exports.size() + mixAndDocuments;
}

void addExport(const fs::path& path, const MixedSong& song, std::span<const fs::path> stems, OutputGuard& guard,
               std::vector<PendingFile>& files) {
    if (isProjectCopy(path, song.session)) return files.push_back(projectCopy(path, song));
    switch (kindOf(path)) {
    case ExportKind::reaper: std::ranges::move(reaperProject(path, song, guard), std::back_inserter(files)); break;
    case ExportKind::ardour: std::ranges::move(ardourSession(path, song, guard), std::back_inserter(files)); break;
    case ExportKind::dawProject: files.push_back(dawProject(path, song)); break;
    case ExportKind::faderSheet: files.push_back(textFile(path, faderSheet(song))); break;
    case ExportKind::audacityList: files.push_back(textFile(path, audacityList(path, stems))); break;
    }
}

} // namespace

fs::path stemsFolderOf(const Delivery& delivery) {
    const auto list = std::ranges::find(delivery.exports, ExportKind::audacityList, kindOf);
    if (!delivery.stemsFolder.empty() || list == delivery.exports.end()) return delivery.stemsFolder;
    return fs::path(*list).replace_extension() += "-stems";
}

int writtenRateHz(const Delivery& delivery, const MixResult& result) {
    return isLossyName(delivery.mix) ? lossyRateHz(delivery.mix, result.song.sampleRateHz) : result.song.sampleRateHz;
}

OutputGuard guardFor(const Session& session, const Delivery& delivery) {
    checkFormats(delivery, session.samples);
    std::vector<std::pair<fs::path, OutputKind>> outputs{{delivery.mix, delivery.mixKind},
                                                         {delivery.record, OutputKind::document},
                                                         {delivery.session, OutputKind::session},
                                                         {delivery.moves, OutputKind::document},
                                                         {delivery.report, OutputKind::document}};
    for (const fs::path& path : delivery.exports)
        outputs.emplace_back(path, isProjectCopy(path, session) ? OutputKind::projectCopy : OutputKind::document);
    for (const Stem& stem : stemsOf(session, delivery)) outputs.emplace_back(stem.path, OutputKind::namedByPoise);

    OutputGuard guard = guardFor(session, delivery.inputs, delivery.overwrite);
    guard.addAll(outputs);
    if (!delivery.session.empty()) requireSavable(session, delivery.session);
    return guard;
}

SolvedMix deliver(Session session, const Delivery& delivery, JobContext& job) {
    requireTracks(session);
    if (!delivery.moves.empty() && session.mode == MixMode::fixed)
        throw UsageError("--moves needs --mode ride or speech");
    // A wrong name is told before the song is heard. Hearing it may leave a track out, and with it a stem.
    OutputGuard guard = guardFor(session, delivery);
    if (std::ranges::any_of(delivery.exports, [&](const fs::path& path) { return isProjectCopy(path, session); }))
        reopenProject(session, job.caches);
    reserveOpenFiles(session.tracks, openFilesToDeliver(session, delivery), job);
    const std::size_t tracksGiven = session.tracks.size();
    const auto analysis = analyseSong(session, job);
    if (session.tracks.size() != tracksGiven) guard = guardFor(session, delivery);
    const bool lossy = isLossyName(delivery.mix);
    const fs::path mixPath = delivery.writesMix ? delivery.mix : os::scratchFolder() / "poise-mix.wav";
    const MixPaths paths{lossy ? fs::path(mixPath) += ".wav" : mixPath, lossy ? mixPath : fs::path(),
                         stemsOf(session, delivery), delivery.moves};
    const SolveRequest request{.panning = delivery.panning,
                               .analysis = analysis,
                               .pans = delivery.pans,
                               .nudgesDb = delivery.nudgesDb,
                               .destination = {paths.mix, lossy ? Destination::usualCodecHeadroomDb : 0.0}};

    SolvedMix solved = solveMix(std::move(session), request, job);
    job.warnOfAll(solved.warnings);
    if (!writesAnything(delivery)) return solved;
    PendingMix mixed =
        writeMix(solved, paths, job, delivery.keepsSpool ? SpoolAfterwards::kept : SpoolAfterwards::freed);

    const File audio = mixed.audio.reopen(mixPath);
    const std::string& title = solved.session.tags.title;
    const MixedSong song{title.empty() ? delivery.title : title, solved.session, solved.result, audio, job};
    std::vector<PendingFile>& files = mixed.others;
    for (const fs::path& path : delivery.exports)
        addExport(path, song, stemPathsOf(solved.session, delivery), guard, files);
    if (!delivery.report.empty()) files.push_back(textFile(delivery.report, reportPage(song)));
    PendingFile mix = std::move(lossy ? *mixed.encoded : mixed.audio);
    if (!delivery.record.empty())
        files.push_back(textFile(delivery.record, delivery.textOfRecord(delivery, solved, mix.file())));
    if (delivery.writesMix) files.push_back(std::move(mix));
    if (!delivery.session.empty()) files.push_back(saveSession(solved.session, delivery.session));

    guard.commit(files);
    return solved;
}

} // namespace poise
