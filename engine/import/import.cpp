#include "engine/import/import.h"

#include "engine/guess/sound_role.h"
#include "engine/import/candidate.h"
#include "engine/import/project_tracks.h"
#include "engine/import/relink_folder.h"
#include "engine/import/take_tracks.h"
#include "engine/io/archive.h"
#include "engine/io/reader_adapters.h"
#include "engine/project/project_file.h"
#include "engine/roles/side_names.h"
#include "engine/session/folder_roles.h"
#include "engine/support/errors.h"
#include "engine/tracks/open_tracks.h"
#include "engine/tracks/track_reader.h"

#include <fmt/format.h>

#include <atomic>
#include <set>

namespace poise {
namespace {

std::vector<Candidate> openAll(std::span<const FoundFile> files, const ImportOptions& options, JobContext& job) {
    std::vector<std::vector<Candidate>> byFile(files.size());
    std::vector<JobContext> contexts(files.size(), job.withOwnWarnings());
    Progress progress(job.listener, "Opening", files.size());
    std::atomic<std::size_t> clips = 0;
    job.workers.forEach(files.size(), [&](std::size_t i) {
        constexpr std::size_t mostClips = 16 * Session::mostTracks;
        byFile[i] = candidatesIn(files[i], options.multichannel, contexts[i]);
        if ((clips += byFile[i].size()) > mostClips)
            throw InputError(files[i].path,
                             fmt::format("with it the files hold more than {} tracks or parts of tracks", mostClips));
        progress.advance(1);
    });
    for (const JobContext& context : contexts) job.warnOfAll(context.warnings);
    joinParts(byFile, options.parts, job);
    std::vector<Candidate> all;
    for (std::size_t i = 0; i < files.size(); ++i) {
        std::ranges::move(byFile[i], std::back_inserter(all));
        if (all.size() > Session::mostTracks)
            throw InputError(files[i].path, fmt::format("with it there are more than the {} tracks that Poise mixes",
                                                        Session::mostTracks));
    }
    std::ranges::stable_sort(
        all, {}, [](const Candidate& each) { return std::tie(each.track.name, each.track.source.firstFile()); });
    return all;
}

/// Poise's stems may be mixed again, but not beside the tracks that they were made from.
void dropOwnOutput(std::vector<Candidate>& candidates, std::span<const Track> ofTake, Warnings& warnings) {
    std::set<std::string> originals;
    for (const Track& track : ofTake) originals.insert(track.name);
    for (const Candidate& each : candidates) {
        if (each.info.origin != Origin::elsewhere) continue;
        originals.insert(each.track.name);
        if (const auto side = readSide(each.track.name)) originals.insert(side->pairName);
    }
    std::set<std::filesystem::path> dropped;
    std::erase_if(candidates, [&](const Candidate& each) {
        const bool besideOriginals = originals.contains(each.track.name) || (each.inSubFolder && !originals.empty());
        const bool stem = each.info.origin == Origin::poiseStem && besideOriginals;
        if (!stem && each.info.origin != Origin::poiseMix) return false;
        const std::filesystem::path& file = each.track.source.firstFile();
        dropped.insert(stem && each.inSubFolder ? file.parent_path() / "" : file);
        return true;
    });
    for (const auto& path : dropped)
        warnings.emplace_back(fmt::format("{}: left out, as it is Poise's own earlier output", path.string()));
}

std::optional<double>& stampOf(Candidate* candidate) {
    return candidate->info.notes.stampSeconds;
}

/// In order of time. A recording may run past midnight, where the stamps start again.
std::vector<Candidate*> stampedAmong(std::span<Candidate> candidates) {
    constexpr double daySeconds = 24 * 3600.0;
    std::vector<Candidate*> stamped;
    for (Candidate& each : candidates)
        if (stampOf(&each) && !each.track.role->leftOut) stamped.push_back(&each);
    std::ranges::stable_sort(stamped, {}, stampOf);
    for (Candidate* each : stamped)
        if (*stampOf(stamped.back()) - *stampOf(each) > 0.75 * daySeconds) *stampOf(each) += daySeconds;
    std::ranges::stable_sort(stamped, {}, stampOf);
    return stamped;
}

void placeByTimeStamps(std::span<Candidate> candidates, Warnings& warnings) {
    const auto stamped = stampedAmong(candidates);
    for (Candidate* each : stamped) {
        const double seconds = *stampOf(each) - *stampOf(stamped.front());
        if (seconds > Track::latestStartSeconds)
            throw InputError(
                each->track.source.firstFile(),
                fmt::format("its time stamp is {:.1f} hours after that of \"{}\", so they cannot be of one recording",
                            seconds / 3600.0, stamped.front()->track.name));
        for (Clip& clip : each->track.source.clips) clip.startSeconds += seconds;
    }
    for (const Candidate& each : candidates)
        if (!each.info.notes.stampSeconds)
            warnings.emplace_back(
                fmt::format("\"{}\" has no time stamp, so it starts at the beginning", each.track.name));
}

void mentionTimeStamps(std::span<Candidate> candidates, Warnings& warnings) {
    const auto stamped = stampedAmong(candidates);
    const double spread = stamped.empty() ? 0.0 : *stampOf(stamped.back()) - *stampOf(stamped.front());
    if (spread >= 0.01 && spread <= Track::latestStartSeconds)
        warnings.emplace_back(
            fmt::format("the files' time stamps differ by up to {:.2f} s, but all start together", spread),
            "use --timestamps to place them");
}

/// The files of one call share a clock. One that starts late on it joins the others, if they are still going on then.
void placeByClocks(std::span<Candidate> candidates) {
    std::multimap<double, Candidate*> byClock;
    for (Candidate& each : candidates) byClock.emplace(each.info.stream.omittedSeconds, &each);
    double zero = 0.0;
    double end = 0.0;
    for (const auto& [clock, each] : byClock) {
        if (clock > end || clock - zero > Track::latestStartSeconds) zero = clock;
        for (Clip& clip : each->track.source.clips) clip.startSeconds += clock - zero;
        end = std::max(end, clock + static_cast<double>(each->info.frames) / each->info.sampleRateHz);
    }
}

/// A recorder's mix is left out beside its tracks, but by itself it is all that there is to hear.
bool renameIfAllAreLeftOut(std::span<Candidate> candidates) {
    if (!std::ranges::all_of(candidates, [](const Candidate& each) { return each.track.role->leftOut; })) return false;
    for (Candidate& each : candidates)
        if (each.isNamedByNotes) each.track.name = each.track.source.firstFile().stem().string();
    return true;
}

/// The second "Kick" becomes "Kick (2)".
void numberRepeatedNames(std::vector<Track>& tracks) {
    std::set<std::string> taken;
    std::vector<Track*> repeats;
    for (Track& track : tracks)
        if (!taken.insert(track.name).second) repeats.push_back(&track);
    for (Track* track : repeats) {
        const std::string base = track->name;
        for (int number = 2; !taken.insert(track->name).second; ++number)
            track->name = fmt::format("{} ({})", base, number);
    }
}

std::vector<Track> tracksOf(std::span<const Candidate> candidates) {
    std::vector<Track> tracks;
    for (const Candidate& each : candidates) tracks.push_back(each.track);
    return tracks;
}

std::vector<NameReading> giveRolesByName(std::span<Candidate> candidates) {
    auto names = readNamesAndFolders(tracksOf(candidates));
    for (std::size_t i = 0; i < names.size(); ++i) {
        candidates[i].track.role = names[i].role;
        candidates[i].track.mayBeSum = !names[i].role->leftOut;
    }
    return names;
}

void guessRoleIfUnnamed(Track& track, const NameReading& name, const ImportOptions& options, Caches& caches) {
    if (!options.guessesRoles || options.areTalkers || name.recognised || name.instrument == "other") return;
    if (const Role* guess = guessRole(*atMostStereo(openTrack(track, caches)))) {
        track.role = guess;
        track.roleIsGuess = true;
    }
}

/// What only the audio can tell.
void listenTo(Candidate& candidate, const NameReading& name, const ImportOptions& options, Caches& caches) {
    Track& track = candidate.track;
    if (track.role->leftOut) return;
    // Poise's own stems are panned already, and must keep their level.
    if (options.findsDualMono && candidate.info.origin == Origin::elsewhere && isDualMono(track, -40.0, caches))
        track.source = track.source.side(1);
    guessRoleIfUnnamed(track, name, options, caches);
}

Session importProject(const std::filesystem::path& path, const ImportOptions& options, JobContext& job) {
    Session session = tracksOfProject(path, options, job);
    const auto names = readNamesAndFolders(session.tracks);
    const bool isWhole = missingFilesOf(session, job.caches).empty();
    if (isWhole) reserveOpenFiles(session.tracks, job);
    Progress progress(job.listener, "Sorting", names.size());
    job.workers.forEach(names.size(), [&](std::size_t i) {
        Track& track = session.tracks[i];
        track.role = names[i].role;
        track.mayBeSum = !track.role->leftOut;
        if (isWhole) guessRoleIfUnnamed(track, names[i], options, job.caches);
        progress.advance(1);
    });
    numberRepeatedNames(session.tracks);
    session.arrange();
    return session;
}

std::vector<Track> tracksOfFiles(std::span<const FoundFile> files, std::span<const Track> ofTake,
                                 const ImportOptions& options, JobContext& job) {
    auto candidates = openAll(files, options, job);
    dropOwnOutput(candidates, ofTake, job.warnings);
    if (candidates.empty()) return {};
    if (options.multichannel != Multichannel::split) joinSurroundSets(candidates, job);
    joinPairs(candidates, job);

    auto names = giveRolesByName(candidates);
    if (ofTake.empty() && renameIfAllAreLeftOut(candidates)) names = giveRolesByName(candidates);
    if (splitTalkers(candidates, options, job)) names = giveRolesByName(candidates);
    placeByClocks(candidates);
    (options.placesByTimeStamps ? placeByTimeStamps : mentionTimeStamps)(candidates, job.warnings);
    auto toMix = tracksOf(candidates);
    std::erase_if(toMix, [](const Track& track) { return track.role->leftOut; });
    reserveOpenFiles(toMix, job);
    Progress progress(job.listener, "Sorting", candidates.size());
    job.workers.forEach(candidates.size(), [&](std::size_t i) {
        listenTo(candidates[i], names[i], options, job.caches);
        progress.advance(1);
    });
    return tracksOf(candidates);
}

/// The show has said what a take's tracks are, so none is joined or split. Only a role that it lacked is guessed.
void guessRolesInTake(std::span<Track> tracks, const ImportOptions& options, JobContext& job) {
    const auto names = readNamesOf(tracks);
    reserveOpenFiles(tracks, job);
    job.workers.forEach(tracks.size(), [&](std::size_t i) {
        if (tracks[i].role == names[i].role) guessRoleIfUnnamed(tracks[i], names[i], options, job.caches);
    });
}

} // namespace

Session importTracks(std::span<const std::filesystem::path> inputs, const ImportOptions& options, JobContext& job) {
    auto files = findAudio(inputs, Session::mostTracks, job);
    Session session;
    session.tracks = extractTakeTracks(files, inputs, job);
    if (!session.tracks.empty()) guessRolesInTake(session.tracks, options, job);
    if (!options.isForStage && !options.areTalkers) warnOfTalkersInTake(session.tracks, job.warnings);
    if (!files.empty())
        std::ranges::move(tracksOfFiles(files, session.tracks, options, job), std::back_inserter(session.tracks));
    if (session.tracks.empty())
        throw InputError(inputs.front(), "there is nothing to mix but Poise's own earlier output");
    numberRepeatedNames(session.tracks);
    session.arrange();
    return session;
}

const std::filesystem::path* sessionAmong(std::span<const std::filesystem::path> inputs, const Caches& caches) {
    for (const std::filesystem::path& input : inputs)
        if (caches.inMemory(input) == nullptr && isSessionFile(input)) return &input;
    return nullptr;
}

Session openSong(std::span<const std::filesystem::path> inputs, const ImportOptions& options, JobContext& job) {
    for (const std::filesystem::path& input : inputs) {
        requireReadableProject(input);
        const auto project = projectAt(input);
        if (project && inputs.size() > 1)
            throw UsageError(fmt::format("{} is a DAW's project, so it must be the only input", input.string()));
        if (project) return importProject(*project, options, job);
    }
    const auto* session = sessionAmong(inputs, job.caches);
    if (session == nullptr) return importTracks(inputs, options, job);
    if (inputs.size() > 1)
        throw UsageError(fmt::format("{} is a session, so it must be the only input", session->string()));
    return loadSession(*session, options.missingFiles, job);
}

std::string songNameOf(std::span<const std::filesystem::path> inputs, const Session& session) {
    if (const auto project = projectAt(inputs.front())) return project->stem().string();
    const auto place = std::filesystem::canonical(fileOnDisk(inputs.front()));
    if (std::filesystem::is_directory(place)) return place.filename().string();
    const bool holdsSong = isSessionFile(place) || containerOf(File(place)) == Container::zip ||
                           (inputs.size() == 1 && session.files().size() > 1);
    if (!holdsSong) return place.parent_path().filename().string();
    return (place.stem().extension() == ".stem" ? place.stem().stem() : place.stem()).string();
}

} // namespace poise
