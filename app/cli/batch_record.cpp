#include "app/cli/batch_record.h"

#include "app/cli/console.h"
#include "engine/import/import.h"
#include "engine/import/song_list.h"
#include "engine/io/find_audio.h"
#include "engine/io/sha256.h"
#include "engine/io/text/text_file.h"
#include "engine/project/project_file.h"
#include "engine/session/session_file.h"
#include "engine/support/checksum.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <set>

namespace poise::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view recordFormat = "poise-batch-record";
constexpr int recordVersion = 1;

/// Only those that were given, so that an option in a later release leaves finished songs finished.
std::string settingsText(const MixFlags& options) {
    const ModelFlags& model = options.song.model;
    const MixingFlags& mixing = options.mixing;
    const Json all{
        {"model", model.name},
        {"spl", jsonNumber(model.dbSpl)},
        {"field", model.field},
        {"global", model.global},
        {"filter", model.filter},
        {"multichannel", options.song.multichannel},
        {"parts", options.song.parts},
        {"timestamps", options.song.timeStamps},
        {"template", mixing.mixTemplate.empty() ? "" : loadTemplate(mixing.mixTemplate).json},
        {"pan", fmt::format("{}", fmt::join(mixing.pans, "\n"))},
        {"mode", mixing.mode},
        {"preset", mixing.preset},
        {"range", jsonNumber(mixing.rangeDb)},
        {"speed", jsonNumber(mixing.speedDbPerSecond)},
        {"ceiling", jsonNumber(mixing.ceilingDbfs)},
        {"look-ahead", mixing.lookAhead},
        {"amount", options.amount == "auto" ? Json("auto") : jsonNumber(parseNumber(trimmed(options.amount)))},
        {"nudge", fmt::format("{}", fmt::join(options.nudges, "\n"))},
        {"mute", fmt::format("{}", fmt::join(options.muted, "\n"))},
        {"keep-master", options.keepsMaster},
        {"loudness", jsonNumber(options.loudnessLufs)},
        {"bits", options.bits},
        {"rebalance", options.rebalance},
        {"finish", options.finish.value_or(false)},
        {"no-finish", !options.finish.value_or(true)},
        {"align", options.align},
        {"high-pass", options.highPass},
        {"limit", options.limit},
        {"duck", jsonNumber(options.duckDb)},
        {"mono", options.mono},
        {"artist", options.artist}};
    std::string text;
    for (const auto& entry : all.items())
        if (const std::string value = jsonLine(entry.value()); value != "null" && value != "false" && value != R"("")")
            text += fmt::format("{}={}\n", entry.key(), value);
    return text;
}

std::vector<fs::path> filesOfSong(const fs::path& input, const JobContext& job) {
    JobContext toldWhenMixed = job.withOwnWarnings();
    std::vector<fs::path> files;
    if (const auto project = projectAt(input)) {
        files = openSong({&input, 1}, {.guessesRoles = false}, toldWhenMixed).files();
        files.push_back(*project);
        return files;
    }
    if (fs::is_directory(input)) {
        for (const FoundFile& found : audioAt(input, toldWhenMixed)) files.push_back(found.path);
        return files;
    }
    if (isSessionFile(input)) files = loadSession(input, MissingFiles::areErrors, toldWhenMixed).files();
    files.push_back(input);
    return files;
}

std::int64_t writtenAtMs(const fs::path& file) {
    std::error_code ignored;
    const auto written = std::chrono::file_clock::to_sys(fs::last_write_time(file, ignored)).time_since_epoch();
    return std::chrono::duration_cast<std::chrono::milliseconds>(written).count();
}

/// By name, size and time, which are the same from every machine that shares the disk.
std::string inputsText(const fs::path& input, const fs::path& mix, const JobContext& job) {
    std::set<std::string> lines;
    std::error_code ignored;
    for (const fs::path& file : filesOfSong(input, job)) {
        if (fs::equivalent(file, mix, ignored)) continue;
        lines.insert(fmt::format("{} {} {}\n", fs::absolute(file).lexically_relative(fs::absolute(input)).string(),
                                 fs::file_size(file, ignored), writtenAtMs(file)));
    }
    return fmt::format("{}", fmt::join(lines, ""));
}

/// Empty if there is none, or only what a power cut leaves: its start, or zeros.
std::string recordText(const fs::path& path, Overwrite overwrite) {
    if (std::error_code ignored; !fs::exists(path, ignored)) return {};
    std::string text = readTextFile(path);
    if (text.find_first_not_of('\0') == std::string::npos) return {};
    if (text.find(recordFormat) == std::string::npos && overwrite == Overwrite::forced) return {};
    if (text.find(recordFormat) == std::string::npos)
        throw ProtectedFile(path, "a file that Poise did not write has this name");
    return Json::accept(text) ? text : "";
}

/// The mix is read only if its time has changed, as when its folder has been copied.
bool isAsRecorded(const fs::path& mix, const Field& recorded) {
    std::error_code ignored;
    return recorded["bytes"].json() == fs::file_size(mix, ignored) &&
           (recorded["time_ms"].json() == writtenAtMs(mix) || recorded["sha256"].text() == sha256OfFile(File(mix)));
}

Json factsOf(const File& mix) {
    return {{"bytes", mix.size()}, {"time_ms", writtenAtMs(mix.systemPath())}, {"sha256", sha256OfFile(mix)}};
}

/// Empty if `recordText` is.
std::optional<JsonDocument> recordAt(const fs::path& path, Overwrite overwrite) {
    const std::string text = recordText(path, overwrite);
    if (text.empty()) return std::nullopt;
    return std::optional<JsonDocument>(std::in_place, text, path);
}

} // namespace

BatchRecord::BatchRecord(const MixFlags& options, const JobContext& job)
    : mix_(options.output), path_(batchRecordOf(mix_)), overwrite_(options.overwrite) {
    const fs::path input = options.song.inputs.front();
    song_ = fs::proximate(fs::absolute(input), folderOf(mix_)).string();
    madeFrom_ = fmt::format("{:016x}", checksum(settingsText(options) + inputsText(input, mix_, job)));

    const auto record = recordAt(path_, overwrite_);
    if (!record) return;
    const Field root = record->root();
    root.expectFormat(recordFormat, recordVersion);
    if (isAsRecorded(mix_, root["mix"]) && root["made_from"].text() == madeFrom_)
        finishedResult_ = root["result"].json();
}

std::optional<Json> BatchRecord::factsOfOwnMix() const {
    const auto record = recordAt(path_, overwrite_);
    // As written, since a name need not be UTF-8.
    if (!record || jsonLine(record->root()["song"].json()) != jsonLine(song_)) return std::nullopt;
    for (const char* key : {"mix", "replaces"})
        if (const auto facts = record->root().find(key); facts && isAsRecorded(mix_, *facts)) return facts->json();
    return std::nullopt;
}

std::string BatchRecord::textFor(const File& newMix, const Json& result) const {
    Json record{{"format", recordFormat}, {"version", recordVersion}, {"song", song_},
                {"made_from", madeFrom_}, {"mix", factsOf(newMix)},   {"result", result}};
    if (std::error_code ignored; fs::exists(mix_, ignored)) {
        // The same song gives the same bytes, so this also knows a mix that has lost its record, or its end.
        if (const auto facts = factsOfOwnMix())
            record["replaces"] = *facts;
        else if (overwrite_ != Overwrite::forced && !startsWith(newMix, File(mix_)))
            throw ProtectedFile(mix_, "it has been changed, or a batch did not make it from this song");
    }
    return jsonLine(record) + "\n";
}

} // namespace poise::cli
