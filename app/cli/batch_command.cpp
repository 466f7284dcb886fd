#include "app/cli/batch_record.h"
#include "app/cli/child_processes.h"
#include "app/cli/console.h"
#include "app/cli/options.h"
#include "engine/import/song_list.h"
#include "engine/io/audio_writer.h"
#include "engine/io/lossy_writer.h"
#include "engine/io/text/text_file.h"
#include "engine/job/job.h"
#include "engine/job/mix_job.h"
#include "engine/results/mix_json.h"
#include "engine/support/system.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <fstream>
#include <iostream>

namespace poise::cli {
namespace {

namespace fs = std::filesystem;

struct Shard {
    std::size_t number = 1, count = 1;

    /// Shard 0 is the last, so that schedulers may count from either 0 or 1.
    bool takes(std::size_t position) const noexcept { return (position + 1) % count == number % count; }
};

Shard parseShard(const std::string& text) {
    const auto parts = splitAt("/", text);
    const auto isWhole = [](const std::string& part) {
        return !part.empty() && part.size() < 10 && part.find_first_not_of("0123456789") == std::string::npos;
    };
    if (parts.size() == 2 && std::ranges::all_of(parts, isWhole)) {
        const Shard shard{std::stoul(parts[0]), std::stoul(parts[1])};
        if (shard.count > 0 && shard.number <= shard.count) return shard;
    }
    throw UsageError(fmt::format("--shard takes I/N, such as 2/8, with I no more than N, not \"{}\"", text));
}

std::vector<fs::path> listedSongs(const std::string& text, const fs::path& list, const fs::path& folder) {
    if (text.find('\0') != std::string::npos) throw InputError(list, "it is not a list of songs, one on each line");
    auto songs = songsInList(text, folder);
    if (songs.empty()) throw InputError(list, "it lists no songs");
    return songs;
}

std::vector<fs::path> songsAskedFor(const BatchFlags& options, Warnings& warnings) {
    if (options.songs.size() > 1) {
        for (const std::string& song : options.songs)
            if (seemsToHoldSongs(song))
                warnings.emplace_back(
                    fmt::format("{0}: it seems to hold several songs, and is mixed as one; for a mix of "
                                "each, name {0}/*",
                                song));
        return {options.songs.begin(), options.songs.end()};
    }
    const fs::path path = options.songs.front();
    std::error_code ignored;
    if (path == "-") return listedSongs(readText(std::cin, path), path, {});
    if (fs::is_directory(path, ignored)) return songsInFolder(path, options.folder, warnings);
    if (fs::is_fifo(path, ignored)) {
        std::ifstream pipe(path);
        return listedSongs(readText(pipe, path), path, {});
    }
    return isSongList(path) ? listedSongs(readTextFile(path), path, path.parent_path()) : std::vector{path};
}

/// A mistake in the options is told once, and not for every song.
void checkBatchOptions(const BatchFlags& options) {
    constexpr Choices<int, 4> formats{"format", {"wav", "flac", "mp3", "opus"}};
    formats.parse(options.format);
    Session session;
    MixOptions forAnySong = parseMixFlags(options.mix);
    forAnySong.nudgesDb = forAnySong.pans = {};
    forAnySong.muted.clear();
    applyMixOptions(forAnySong, RolesAndTemplate::suitMode, session);
    if (const fs::path name = "SONG." + options.format; !isLossyName(name)) checkOutputFormat(name, session.samples);
}

/// The "status" and "result" of a song's line.
Json mixUnlessFinished(const MixFlags& options, JobContext& job) {
    const BatchRecord record(options, job);
    if (const auto& result = record.finishedResult()) return {{"status", "skipped"}, {"result", *result}};
    Delivery delivery = deliveryOf(options);
    Json result;
    delivery.record = record.path();
    delivery.textOfRecord = [&](const Delivery& named, const SolvedMix& solved, const File& mix) {
        result = mixJson(solved.session, named, solved.result, job.warnings);
        return record.textFor(mix, result);
    };
    runMixJob(parseMixFlags(options), delivery, job);
    return {{"status", "mixed"}, {"result", result}};
}

Json lineAbout(const ListedSong& song, const fs::path& output, const ChildOutcome& outcome) {
    Json line{{"song", song.name}, {"input", song.input.string()}, {"status", "failed"},
              {"output", nullptr}, {"error", outcome.failure},     {"result", nullptr}};
    if (!outcome.failure.empty()) return line;
    line.update(Json::parse(outcome.answer));
    line["output"] = output.string();
    line["error"] = nullptr;
    return line;
}

} // namespace

void runBatch(const BatchFlags& options) {
    const Shard shard = parseShard(options.shard);
    checkBatchOptions(options);
    Warnings warnings;
    const auto all = nameSongs(songsAskedFor(options, warnings));
    printWarnings(warnings);
    std::vector<ListedSong> songs;
    for (std::size_t i = 0; i < all.size(); ++i)
        if (shard.takes(i)) songs.push_back(all[i]);
    if (std::error_code error; !fs::create_directories(options.folder, error) && error)
        throw InputError(options.folder, systemCause("cannot create it", error.value()));

    const std::size_t cores = options.mix.song.threads > 0 ? options.mix.song.threads : os::usableCores();

    const auto outputOf = [&](std::size_t i) {
        return fs::path(options.folder) / (songs[i].name + "." + options.format);
    };
    const auto work = [&](std::size_t i) {
        MixFlags own = options.mix;
        own.song.inputs = {songs[i].input.string()};
        Job job(std::max<std::size_t>(cores / songs.size(), 1), {}, {.processes = std::min(cores, songs.size())});
        own.output = outputOf(i).string();
        return jsonLine(mixUnlessFinished(own, job));
    };
    std::map<std::string, std::size_t> tally;
    std::size_t ended = 0;
    forEachInChild(songs.size(), cores, work, [&](std::size_t i, const ChildOutcome& outcome) {
        const Json line = lineAbout(songs[i], outputOf(i), outcome);
        const Json shortfall = line["result"].is_object() ? line["result"].value("shortfall", Json()) : Json();
        const std::string remark = shortfall.is_string() ? shortfall.get<std::string>() : outcome.failure;
        const auto status = line["status"].get<std::string>();
        ++tally[status];
        fmt::print("{}\n", jsonLine(line));
        flushOutput();
        printNote(fmt::format("[{}/{}] {}: {}{}{}", ++ended, songs.size(), songs[i].name, status,
                              remark.empty() ? "" : ": ", remark));
    });

    const std::string summary =
        fmt::format("{} mixed, {} skipped as finished, {} failed", tally["mixed"], tally["skipped"], tally["failed"]);
    if (tally["failed"] > 0) throw InputError(summary);
    printNote(summary);
}

} // namespace poise::cli
