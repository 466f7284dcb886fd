#include "engine/export/project_copy.h"

#include "engine/export/fader_changes.h"
#include "engine/io/archive.h"
#include "engine/io/text/text_file.h"
#include "engine/io/zip/zip_writer.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <set>

namespace poise {
namespace {

void warnOfMoreThanFaders(const MixedSong& song, Warnings& warnings) {
    std::vector<std::string> lacking;
    const auto note = [&](std::string_view what, const auto& applies) {
        std::vector<std::string> names;
        for (std::size_t i = 0; i < song.session.tracks.size(); ++i)
            if (applies(song.session.tracks[i], song.mixer.strips[i])) names.push_back(song.session.tracks[i].name);
        if (!names.empty()) lacking.push_back(fmt::format("the {} of {}", what, shortQuotedList(names)));
    };
    note("audio", [](const Track& track, const ChannelStrip&) { return !track.inProject; });
    note("mute", [](const Track&, const ChannelStrip& strip) { return strip.muted; });
    note("new pan", [](const Track& track, const ChannelStrip& strip) {
        return track.inProject && strip.pan != track.inProject->pan;
    });
    note("processing", [](const Track& track, const ChannelStrip&) { return track.processing != Processing{}; });
    if (!lacking.empty())
        warnings.emplace_back(fmt::format("only its faders change, so it lacks {}", fmt::join(lacking, ", and ")));

    std::vector<std::string> leftOut;
    for (const Track& track : song.session.leftOut)
        if (track.inProject) leftOut.push_back(track.name);
    if (!leftOut.empty())
        warnings.emplace_back(fmt::format("it still plays {}, which the mix leaves out", shortQuotedList(leftOut)));
}

void warnOfMovedMedia(const Project& project, const MixedSong& song, Warnings& warnings) {
    std::set<std::string> written;
    for (const Track& track : song.session.tracks)
        if (track.inProject)
            for (const ProjectClip& clip : project.strips[track.inProject->strip].clips) written.insert(clip.file);
    std::vector<std::string> moved;
    for (const std::string& file : written)
        if (!inputExists(statedPlaceOf(file, project.mediaFolder, song.job.caches), song.job.caches))
            moved.push_back(file);
    if (!moved.empty())
        warnings.emplace_back(fmt::format(
            "like the original, it names {} where there is no such file, so the DAW may ask you for the place",
            shortQuotedList(moved, 2)));
}

} // namespace

bool isProjectCopy(const std::filesystem::path& path, const Session& session) {
    return session.project && projectFormatOf(path) && projectFormatOf(path) == projectFormatOf(session.project->file);
}

OpenProject reopenProject(const Session& session, Caches& caches) {
    const ProjectLink& link = session.project.value();
    if (!inputExists(link.file, caches))
        throw InputError(link.file,
                         "cannot find this project, from which the session was made, so it cannot be copied");
    OpenProject open = openProject(link.file, caches);
    const Project& project = open.document->project();
    const auto isInProject = [&project](const Track& track) {
        return !track.inProject ||
               (track.inProject->strip < project.strips.size() && track.inProject->strip != project.master);
    };
    if (open.checksum != link.checksum || !std::ranges::all_of(session.tracks, isInProject))
        throw InputError(link.file, "it has changed since the session was made from it, so the session's faders may "
                                    "not fit it; open the project itself");
    return open;
}

PendingFile projectCopy(const std::filesystem::path& path, const MixedSong& song) {
    const OpenProject open = reopenProject(song.session, song.job.caches);
    Warnings warnings;
    const auto changes = faderChangesFor(open.document->project(), song, warnings);
    std::string text = open.document->editedText(changes, path, warnings);
    warnOfMovedMedia(open.document->project(), song, warnings);
    warnOfMoreThanFaders(song, warnings);
    for (const Warning& warning : warnings)
        song.job.warnings.emplace_back(fmt::format("{}: {}", path.string(), plainText(warning.text)),
                                       warning.flagAdvice);

    if (projectFormatOf(path) != ProjectFormat::dawProject) return textFile(path, text);
    return zipFileWith(path, openInput(song.session.project.value().file, song.job.caches),
                       {dawProjectMember, std::move(text)});
}

} // namespace poise
