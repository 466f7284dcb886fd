#include "engine/listening/evaluation/level_data.h"

#include "engine/io/archive.h"
#include "engine/io/text/csv_table.h"
#include "engine/listening/statistics/distributions.h"
#include "engine/support/errors.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

namespace poise::listening {
namespace {

/// Its numbers are gains, or else relative loudness levels, which are gains with the other sign.
class LevelTable {
public:
    LevelTable(const std::filesystem::path& path, Caches& caches)
        : table(path), caches_(caches), folder_(folderOf(path)),
          givesLoudness_(!table.findColumn("gain_db") && table.findColumn("loudness_db")) {}

    std::optional<double> gainDb(std::size_t row, std::optional<std::size_t> column) const {
        const auto db = column ? table.number(row, *column) : std::nullopt;
        if (db && std::abs(*db) > 200.0)
            table.fail(row, fmt::format("{} dB is no level that a listener could set", *db));
        return db && givesLoudness_ ? -*db : db;
    }

    MatchedLevel soundIn(std::size_t row) const {
        const std::string& text = table.text(row, table.column("file"));
        if (constexpr std::size_t mostBytes = 4096; text.size() > mostBytes)
            table.fail(row, fmt::format("its file is longer than the {} bytes that a path may have", mostBytes));
        std::string forward = text;
        std::ranges::replace(forward, '\\', '/'); // As it is typed on Windows.
        const auto file = (folder_ / (inputExists(folder_ / text, caches_) ? text : forward)).lexically_normal();
        if (text.empty() || !inputExists(file, caches_))
            table.fail(row, text.empty() ? "its file is empty" : "cannot find " + file.string());
        const auto own = gainDb(row, table.findColumn(givesLoudness_ ? "loudness_db" : "gain_db"));
        const auto name = table.findColumn("name");
        MatchedLevel sound{name && !table.text(row, *name).empty() ? table.text(row, *name) : text, file,
                           own.value_or(NAN)};
        const auto low = gainDb(row, table.findColumn("low_db"));
        const auto high = gainDb(row, table.findColumn("high_db"));
        if (low && high) sound.interval = {std::min(*low, *high), std::max(*low, *high)};
        for (std::size_t column = 0; !listenerColumn && column < table.headings().size(); ++column)
            if (const auto db = table.headings()[column].starts_with("listener") ? gainDb(row, column) : std::nullopt)
                sound.listenersDb.push_back(*db);
        return sound;
    }

    const CsvTable table;
    const std::optional<std::size_t> listenerColumn =
        table.findColumn("listener") ? table.findColumn("listener") : table.findColumn("listener_id");

private:
    Caches& caches_;
    std::filesystem::path folder_;
    bool givesLoudness_;
};

void summariseListeners(MatchedLevel& sound) {
    const auto count = static_cast<double>(sound.listenersDb.size());
    if (std::isnan(sound.gainDb) && count > 0.0) sound.gainDb = statistics::mean(sound.listenersDb);
    if (!sound.interval && count > 1.0)
        sound.interval = statistics::intervalAround(
            sound.gainDb, statistics::deviation(sound.listenersDb) / std::sqrt(count), count - 1.0);
}

void centreLevels(std::span<MatchedLevel> sounds) {
    double meanDb = 0.0;
    for (const MatchedLevel& sound : sounds) meanDb += sound.gainDb / static_cast<double>(sounds.size());
    for (MatchedLevel& sound : sounds) {
        sound.gainDb -= meanDb;
        if (sound.interval) sound.interval = {sound.interval->low - meanDb, sound.interval->high - meanDb};
        for (double& db : sound.listenersDb) db -= meanDb;
    }
}

} // namespace

std::vector<MatchedLevel> readLevels(const std::filesystem::path& path, JobContext& job) {
    const LevelTable levels(path, job.caches);
    job.warnOfAll(levels.table.warnings());
    std::vector<MatchedLevel> sounds;
    std::map<std::filesystem::path, std::ptrdiff_t> places;
    std::map<std::pair<std::ptrdiff_t, std::string>, std::vector<double>> repeatsDb; // By sound and listener.
    for (std::size_t row = 0; row < levels.table.rows(); ++row) {
        MatchedLevel sound = levels.soundIn(row);
        if (levels.listenerColumn && std::isnan(sound.gainDb)) continue; // They gave no answer.
        const auto place = places.emplace(sound.file, std::ssize(sounds)).first->second;
        if (levels.listenerColumn) {
            repeatsDb[{place, levels.table.text(row, *levels.listenerColumn)}].push_back(
                std::exchange(sound.gainDb, NAN));
        } else if (place < std::ssize(sounds)) {
            levels.table.fail(
                row, "its file is in an earlier row too; if each row is a listener's, add a column \"listener\"");
        } else if (std::isnan(sound.gainDb) && sound.listenersDb.empty()) {
            levels.table.fail(row, "it has no level, under gain_db or loudness_db");
        }
        if (place == std::ssize(sounds)) sounds.push_back(sound);
    }
    for (const auto& [who, gainsDb] : repeatsDb)
        sounds[static_cast<std::size_t>(who.first)].listenersDb.push_back(statistics::mean(gainsDb));
    if (sounds.size() < 3)
        throw InputError(path, "it takes three sounds or more, each with its gain_db, to compare models");
    std::ranges::for_each(sounds, summariseListeners);
    centreLevels(sounds);
    return sounds;
}

} // namespace poise::listening
