#include "engine/session/session_file.h"

#include "engine/io/archive.h"
#include "engine/io/speaker_names.h"
#include "engine/io/text/json_document.h"
#include "engine/io/text/text_file.h"
#include "engine/roles/suggestions.h"
#include "engine/session/edit_fields.h"
#include "engine/session/finish_fields.h"
#include "engine/session/live_fields.h"
#include "engine/session/model_fields.h"
#include "engine/session/nudge.h"
#include "engine/session/relink.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <set>

namespace poise {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view formatName = "poise-session";
constexpr int formatVersion = 1;

/// Finds the files that a session names.
struct FileFinder {
    fs::path folder;
    MissingFiles missing;
    JobContext& job;

    /// Many clips may name one file, which is looked for once.
    mutable std::map<std::string, fs::path> found{};

    fs::path find(const Field& field, const Role& role) const {
        if (const auto known = found.find(field.text()); known != found.end()) return known->second;
        fs::path stated = (folder / field.text()).lexically_normal();
        if (inputExists(stated, job.caches)) return found[field.text()] = stated;
        if (const auto moved = findMovedFile(folder, field.text(), job.caches)) {
            job.warnings.emplace_back(fmt::format("\"{}\" is not there, so {} is used", field.text(), moved->string()));
            return found[field.text()] = *moved;
        }
        if (missing == MissingFiles::areErrors && !role.leftOut)
            field.fail(fmt::format("cannot find {}; put it beside the session, or correct the path", stated.string()));
        return stated;
    }
};

Clip readClip(const Field& field, const FileFinder& finder, const Role& role) {
    Clip clip;
    for (const Field& file : field["files"].items()) clip.files.push_back(finder.find(file, role));
    if (clip.files.empty() || clip.files.size() > 2) field["files"].fail("expected one file, or a left and a right");
    constexpr std::size_t most = 256;
    if (const auto channels = field.find("file_channels"))
        clip.part.channels = readOneOrPair(*channels, clip.files.size() == 2 ? 2 : most);
    if (const auto stream = field.find("file_stream")) clip.part.stream = stream->wholeNumber(1, most);
    if (const auto start = field.find("start_s")) clip.startSeconds = start->number(0.0, Clip::latestStartSeconds);
    if (const auto speaker = field.find("speaker"); speaker && !(clip.speaker = speakerNamed(speaker->text())))
        speaker->fail(R"(expected the name of a channel, such as "L", "C", "LFE", "Ls" or "W")");
    return clip;
}

/// A track of one clip that is not edited has that clip's keys among its own.
void readClips(const Field& field, const FileFinder& finder, Track& track) {
    const auto list = field.find("clips");
    if (!list) return track.source.clips.push_back(readClip(field, finder, *track.role));
    for (const char* key : {"files", "file_channels", "file_stream", "start_s"})
        if (const auto misplaced = field.find(key)) misplaced->fail("in a track with clips, each clip gives its own");
    for (const Field& clip : list->items()) {
        clip.allowOnly({"files", "file_channels", "file_stream", "start_s", "speaker", "offset_s", "length_s", "speed",
                        "envelope", "pan_matrix"});
        track.source.clips.emplace_back(readClip(clip, finder, *track.role)).edit = readClipEdit(clip);
    }
    if (track.source.clips.empty()) list->fail("the list is empty");
}

void readAudioOf(const Field& field, const FileFinder& finder, Track& track) {
    readClips(field, finder, track);
    track.source.envelope = readEnvelope(field);
    track.inProject = readProjectTrack(field);
    if (const auto delimit = field.find("delimit"); delimit && delimit->json().is_string())
        track.processing.delimiter = finder.find(*delimit, *track.role);
    else if (delimit && delimit->flag())
        track.processing.delimiter.emplace();
}

Track readTrack(const Field& field, const FileFinder& finder) {
    field.allowOnly({"name",        "files",      "role",         "target_lu",     "gain_db",        "pan",
                     "inputs",      "state",      "weight_db",    "preamp_db",     "level_lufs",     "file_channels",
                     "file_stream", "start_s",    "guessed_role", "locked",        "muted",          "delimit",
                     "nudge_db",    "follows",    "held",         "soloist",       "chair",          "max_boost_db",
                     "max_cut_db",  "clips",      "invert",       "delay_ms",      "high_pass_hz",   "found",
                     "envelope",    "pan_matrix", "in_project",   "unmuted_state", "muted_by_group", "link"});
    Track track;
    track.name = readTrackName(field);

    const std::string role = field["role"].word();
    track.role = findRole(role);
    if (!track.role) field["role"].fail(unknownRole(role));

    if (const auto guess = field.find("guessed_role")) track.roleIsGuess = findRole(guess->word()) == track.role;

    track.channel = readChannel(field);
    if (track.channel.inputs.empty() || field.find("files") || field.find("clips")) readAudioOf(field, finder, track);
    readFinishOfTrack(field, track);

    if (const auto target = field.find("target_lu")) track.targetLu = target->number(-mostTargetLu, mostTargetLu);
    if (const auto gain = field.find("gain_db")) track.gainDb = gain->number(-Track::mostGainDb, Track::mostGainDb);
    if (const auto pan = field.find("pan")) track.pan = pan->number(-1.0, 1.0);
    if (const auto locked = field.find("locked")) track.locked = locked->flag();
    if (const auto muted = field.find("muted")) track.muted = muted->flag();
    if (const auto nudge = field.find("nudge_db"))
        track.nudgeDb = nudge->number(nudgeLimitsDb.lowest, nudgeLimitsDb.highest);
    if (const auto follows = field.find("follows"))
        for (const Field& source : follows->items()) track.follows.push_back(source.text());
    return track;
}

void readGroupTargets(const Field& field, Session& session) {
    for (const auto& [name, target] : field.members()) {
        const auto group = findGroup(asciiLower(name));
        if (!group) target.fail(unknownGroup(name));
        if (!session.groupTargetsLu.emplace(*group, target.number(-mostTargetLu, mostTargetLu)).second)
            target.fail("it is given twice");
    }
}

void readSettings(const Field& root, Session& session) {
    readModel(root, session.model);
    if (const auto bits = root.find("bits")) {
        const auto samples = findBits(bits->json().is_number() ? bits->json().dump() : bits->word());
        if (!samples) bits->fail(R"(expected "16", "24" or "float")");
        session.samples = *samples;
    }
    if (const auto field = root.find("template")) session.mixTemplate = readTemplate(*field);
    if (const auto field = root.find("group_targets_lu")) readGroupTargets(*field, session);
    if (const auto field = root.find("amount")) {
        session.autoAmount = field->json().is_string() && field->word() == "auto";
        if (!session.autoAmount) session.amount = field->number(0.0, 1.0);
    }
    if (const auto field = root.find("keep_master")) session.keepsMaster = field->flag();
    if (const auto field = root.find("loudness_lufs"))
        session.loudnessLufs = field->number(Session::lowestLoudnessLufs, 0.0);
    if (const auto field = root.find("solved_for")) session.solvedFor = field->text();
}

/// Only a copy needs the project, so it may be missing.
ProjectLink readProjectLink(const Field& field, const FileFinder& finder) {
    field.allowOnly({"file", "checksum", "left_alone"});
    const std::string written = field["file"].text();
    const auto moved = findMovedFile(finder.folder, written, finder.job.caches);
    return {moved.value_or((finder.folder / written).lexically_normal()), field["checksum"].text(),
            readTracksLeftAlone(field["left_alone"])};
}

std::string storedPath(const fs::path& file, const fs::path& folder) {
    std::string relative = pathFrom(folder, file).generic_string();
    if (!isUtf8(relative)) throw InputError(file, "a session cannot hold this name, which is not UTF-8; rename it");
    return relative;
}

Json writeClip(const Clip& clip, const fs::path& folder) {
    Json json{{"files", Json::array()}};
    for (const fs::path& file : clip.files) json["files"].push_back(storedPath(file, folder));
    if (!clip.part.channels.empty()) json["file_channels"] = clip.part.channels;
    if (clip.part.stream != 0) json["file_stream"] = clip.part.stream;
    if (clip.startSeconds != 0.0) json["start_s"] = clip.startSeconds;
    if (clip.speaker) json["speaker"] = nameOf(*clip.speaker);
    writeClipEdit(clip.edit, json);
    return json;
}

Json writeTrack(const Track& track, const fs::path& folder) {
    const std::vector<Clip>& clips = track.source.clips;
    Json json{{"name", track.name}};
    if (clips.size() == 1 && !clips.front().speaker && clips.front().edit == ClipEdit{})
        json.update(writeClip(clips.front(), folder));
    else
        for (const Clip& clip : clips) json["clips"].push_back(writeClip(clip, folder));
    writeEnvelope(track.source.envelope, json);
    json.update(Json{{"role", track.role->name},
                     {"target_lu", track.targetLu ? Json(*track.targetLu) : Json()},
                     {"gain_db", track.gainDb},
                     {"pan", track.pan}});
    if (track.processing.delimiter)
        json["delimit"] =
            track.processing.delimiter->empty() ? Json(true) : Json(storedPath(*track.processing.delimiter, folder));
    writeFinishOfTrack(track, json);
    if (track.locked) json["locked"] = true;
    if (track.muted) json["muted"] = true;
    if (track.nudgeDb != 0.0) json["nudge_db"] = track.nudgeDb;
    if (!track.follows.empty()) json["follows"] = track.follows;
    if (track.roleIsGuess) json["guessed_role"] = track.role->name;
    if (track.inProject) writeProjectTrack(*track.inProject, json);
    writeChannel(track.channel, json);
    return json;
}

/// A project may have more clips and automation than Poise would read from a session.
void requireWithinLimits(const std::string& text, const fs::path& path) {
    try {
        if (text.size() <= mostTextBytes) return static_cast<void>(JsonDocument(text, path));
    } catch (const InputError&) {
        // Its cause would name a line of a file that is not written.
    }
    throw InputError(path, "this song has too many clips or points of automation for a session");
}

} // namespace

bool isSessionFile(const fs::path& path) {
    std::error_code ignored;
    if (fs::is_directory(path, ignored)) return false;
    const std::string extension = asciiLower(path.extension().string());
    if (extension == ".poise" || extension == ".json") return true;
    return fs::is_regular_file(path, ignored) && trimmed(decodeText(File(path).textAt(0, 16))).starts_with('{');
}

Session loadSession(const fs::path& path, MissingFiles missing, JobContext& job) {
    const JsonDocument document(readTextFile(path), path);
    return readSession(document.root(), path, missing, job);
}

Session readSession(const Field& root, const fs::path& path, MissingFiles missing, JobContext& job) {
    root.expectFormat(formatName, formatVersion);
    root.allowOnly({"format",         "version",
                    "model",          "spl_db",
                    "field",          "global",
                    "focus",          "amount",
                    "loudness_lufs",  "bits",
                    "tracks",         "template",
                    "solved_for",     "mode",
                    "preset",         "range_db",
                    "speed_db_per_s", "ceiling_dbfs",
                    "look_ahead",     "outputs",
                    "master_db",      "monitors",
                    "filter",         "group_targets_lu",
                    "keep_master",    "range_given",
                    "stream",         "align",
                    "high_pass",      "limit",
                    "processed_for",  "duck_db",
                    "mono",           "title",
                    "artist",         "project",
                    "stream_outputs", "stream_loudness_lufs",
                    "groups",         "scene",
                    "scenes"});

    Session session;
    readSettings(root, session);
    readFinishSettings(root, session);
    const FileFinder finder{folderOf(path), missing, job};
    if (root["tracks"].items().size() > Session::mostTracks)
        root["tracks"].fail(fmt::format("Poise mixes up to {} tracks", Session::mostTracks));
    std::set<std::string> names;
    for (const Field& field : root["tracks"].items()) {
        const Track& track = session.tracks.emplace_back(readTrack(field, finder));
        if (!names.insert(track.name).second) field.fail(fmt::format("a second track is named \"{}\"", track.name));
    }
    if (session.tracks.empty()) root["tracks"].fail("the list is empty");
    if (const auto focus = root.find("focus")) {
        try {
            session.focus = session.track(focus->text()).name;
        } catch (const UsageError& error) {
            focus->fail(error.what());
        }
    }
    readLiveSettings(root, session);
    if (const auto project = root.find("project")) session.project = readProjectLink(*project, finder);
    session.arrange();
    return session;
}

OutputGuard guardFor(const Session& session, std::span<const fs::path> inputs, Overwrite overwrite) {
    OutputGuard guard(overwrite);
    guard.addInputs(session.files());
    if (session.project) guard.addInputs({&session.project->file, 1});
    guard.protect(session.mixTemplate.file);
    // A named audio file that is not in the session is Poise's own earlier output, which may be replaced.
    for (const fs::path& input : inputs) {
        if (fs::is_directory(input)) guard.addInputs({&input, 1});
        if (isSessionFile(input)) guard.addSessionInput(input);
    }
    return guard;
}

void requireSavable(const Session& session, const fs::path& path) {
    for (const auto* list : {&session.tracks, &session.leftOut})
        for (const Track& track : *list) writeTrack(track, folderOf(path));
}

std::string sessionText(const Session& session, const fs::path& path) {
    const fs::path folder = folderOf(path);
    Json tracks = Json::array();
    for (const auto* list : {&session.tracks, &session.leftOut})
        for (const Track& track : *list) tracks.push_back(writeTrack(track, folder));

    Json document{{"format", formatName}, {"version", formatVersion}};
    writeModel(session.model, document);
    document["focus"] = session.focus.empty() ? Json() : Json(session.focus);
    document["amount"] = session.autoAmount ? Json("auto") : Json(session.amount);
    for (const auto& [group, lu] : session.groupTargetsLu)
        document["group_targets_lu"][std::string(groupName(group))] = lu;
    document["loudness_lufs"] = session.loudnessLufs;
    if (session.keepsMaster) document["keep_master"] = true;
    document["bits"] = bitsName(session.samples);
    writeFinishSettings(session, document);
    writeLiveSettings(session, document);
    if (const auto& project = session.project)
        document["project"] = {{"file", storedPath(project->file, folder)},
                               {"checksum", project->checksum},
                               {"left_alone", jsonOfTracksLeftAlone(project->leftAlone)}};
    document["tracks"] = tracks;
    document["template"] = Json::parse(session.mixTemplate.json);
    document["solved_for"] = session.solvedFor;
    std::string text = document.dump(2) + "\n";
    if (session.project) requireWithinLimits(text, path);
    return text;
}

PendingFile saveSession(const Session& session, const fs::path& path) {
    return textFile(path, sessionText(session, path));
}

} // namespace poise
