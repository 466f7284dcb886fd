#include "app/control/recovery_file.h"

#include "engine/io/text/text_file.h"
#include "engine/job/job.h"
#include "engine/live/show.h"
#include "engine/session/live_fields.h"
#include "engine/session/session_file.h"
#include "engine/support/checksum.h"

#include <fmt/format.h>

namespace poise {
namespace {

constexpr std::string_view recoveryFormat = "poise-recovery";
constexpr int recoveryVersion = 1;
constexpr Limits anyGainDb{-Track::mostGainDb, Track::mostGainDb};

Json jsonOfProgress(const ShowProgress& progress) {
    Json json{{"frozen", progress.frozen}, {"bypassed", progress.bypassed}, {"sound_check", progress.soundCheck}};
    json["master_cuts_db"] = progress.masterCutsDb;
    if (progress.stream)
        json["stream"] = {{"band_db", progress.stream->bandDb}, {"speech_db", progress.stream->speechDb}};
    for (const ShowProgress::Channel& channel : progress.channels)
        json["channels"].push_back({{"gain_db", channel.gainDb},
                                    {"correction_db", channel.correctionDb},
                                    {"accepted_lu", channel.acceptedLu},
                                    {"ceiling_db", channel.ceilingDb ? Json(*channel.ceilingDb) : Json()},
                                    {"locked", channel.locked},
                                    {"sound_check", channel.soundCheck},
                                    {"corrected", channel.corrected}});
    return json;
}

double gainIn(const Field& field) {
    return field.number(anyGainDb.lowest, anyGainDb.highest);
}

ShowProgress::Channel readChannelProgress(const Field& field) {
    field.allowOnly({"gain_db", "correction_db", "accepted_lu", "ceiling_db", "locked", "sound_check", "corrected"});
    ShowProgress::Channel channel{.gainDb = gainIn(field["gain_db"]),
                                  .correctionDb = gainIn(field["correction_db"]),
                                  .acceptedLu = gainIn(field["accepted_lu"]),
                                  .locked = field["locked"].flag(),
                                  .soundCheck = field["sound_check"].flag(),
                                  .corrected = field["corrected"].flag()};
    readNumber(field, "ceiling_db", anyGainDb, channel.ceilingDb);
    return channel;
}

ShowProgress readProgress(const Field& field) {
    field.allowOnly({"frozen", "bypassed", "sound_check", "master_cuts_db", "stream", "channels"});
    ShowProgress progress{.frozen = field["frozen"].flag(),
                          .bypassed = field["bypassed"].flag(),
                          .soundCheck = field["sound_check"].flag()};
    if (const auto cuts = field.find("master_cuts_db"))
        for (const Field& cut : cuts->items()) progress.masterCutsDb.push_back(gainIn(cut));
    if (const auto stream = field.find("stream"))
        progress.stream = {.bandDb = gainIn((*stream)["band_db"]), .speechDb = gainIn((*stream)["speech_db"])};
    for (const Field& channel : field["channels"].items()) progress.channels.push_back(readChannelProgress(channel));
    return progress;
}

std::vector<std::string> readTexts(const Field& list) {
    std::vector<std::string> texts;
    for (const Field& item : list.items()) texts.push_back(item.text());
    return texts;
}

/// Puts the tracks in a show's order, and fails unless a show would take them.
void requirePlayable(Recovery& recovery, const Field& field) {
    std::vector<Track>& tracks = recovery.session.tracks;
    const bool patched = std::ranges::none_of(tracks, [](const Track& track) { return track.channel.inputs.empty(); });
    if (tracks.empty() || !patched || recovery.session.mode == MixMode::fixed) field.fail("it is not that of a show");
    try {
        tracks = Show(recovery.session, recovery.progress).session().tracks;
    } catch (const UsageError& error) {
        field.fail(error.what());
    }
}

} // namespace

std::filesystem::path recoveryFileOf(const std::filesystem::path& session) {
    return std::filesystem::path(session) += ".recovery";
}

std::string checksumOfText(std::string_view text) {
    return fmt::format("{:016x}", checksum(text));
}

std::string checksumOfFile(const std::filesystem::path& path) {
    try {
        return checksumOfText(readTextFile(path));
    } catch (const InputError&) {
        return {};
    }
}

std::string recoveryText(const Recovery& recovery, const std::filesystem::path& path) {
    const Json document{{"format", recoveryFormat},
                        {"version", recoveryVersion},
                        {"flags", recovery.origin.flags},
                        {"opened_checksum", recovery.origin.openedChecksum},
                        {"session_checksums", recovery.sessionChecksums},
                        {"recording", recovery.recordsTake ? Json(*recovery.recordsTake) : Json()},
                        {"progress", jsonOfProgress(recovery.progress)},
                        {"session", Json::parse(sessionText(recovery.session, path))}};
    return document.dump(2) + "\n";
}

Recovery parseRecovery(const std::string& text, const std::filesystem::path& path) {
    const JsonDocument document(text, path);
    const Field root = document.root();
    root.expectFormat(recoveryFormat, recoveryVersion);
    root.allowOnly(
        {"format", "version", "flags", "opened_checksum", "session_checksums", "recording", "progress", "session"});

    Job aboutFiles(1); // A show plays no files, so warnings about them are dropped.
    Recovery recovery{.session = readSession(root["session"], path, MissingFiles::areAllowed, aboutFiles),
                      .progress = readProgress(root["progress"])};
    if (const auto recording = root.find("recording")) recovery.recordsTake = recording->flag();
    recovery.origin = {readTexts(root["flags"]), root["opened_checksum"].text()};
    recovery.sessionChecksums = readTexts(root["session_checksums"]);
    requirePlayable(recovery, root["session"]);
    return recovery;
}

} // namespace poise
