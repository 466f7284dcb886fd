#include "engine/io/text/csv_file.h"
#include "engine/listening/analysis/outputs.h"

#include <fmt/format.h>

namespace poise::listening {

PendingFile ratingTable(const std::filesystem::path& path, const Answers& answers, const RatingAnalysis& analysis) {
    CsvFile table(path);
    table.addRow("listener,trial,condition,purpose,score,excluded,comment");
    const auto excluded = excludedNames(analysis.listeners);
    for (const Rating& rating : answers.ratings) {
        table.addRow(fmt::format("{},{},{},{},{},{},{}", csvText(rating.listener), csvText(rating.trial),
                                 csvText(rating.condition), purposes.nameOf(rating.purpose), rating.score,
                                 excluded.contains(rating.listener), csvText(rating.comment)));
    }
    return std::move(table).finish();
}

PendingFile matchTable(const std::filesystem::path& path, const Answers& answers) {
    CsvFile table(path);
    table.addRow("listener,fixed,variable,match_db");
    for (const Match& match : answers.matches)
        table.addRow(fmt::format("{},{},{},{}", csvText(match.listener), csvText(match.fixed), csvText(match.variable),
                                 match.db));
    return std::move(table).finish();
}

PendingFile levelTable(const std::filesystem::path& path, const MatchingAnalysis& analysis) {
    CsvFile table(path);
    std::string heading = "name,file,gain_db,low_db,high_db";
    for (const MatchingListener& listener : analysis.listeners)
        if (!listener.gainsDb.empty()) heading += "," + csvText("listener " + listener.name);
    table.addRow(heading);
    for (std::size_t i = 0; i < analysis.sounds.size(); ++i) {
        const SoundLevel& sound = analysis.sounds[i];
        const std::string file = sound.file.empty() ? "" : pathFrom(folderOf(path), sound.file).generic_string();
        std::string row = fmt::format("{},{},{:.3f},", csvText(sound.name), csvText(file), sound.gainDb);
        row += sound.interval ? fmt::format("{:.3f},{:.3f}", sound.interval->low, sound.interval->high) : ",";
        for (const MatchingListener& listener : analysis.listeners)
            if (!listener.gainsDb.empty()) row += fmt::format(",{:.3f}", listener.gainsDb[i]);
        table.addRow(row);
    }
    return std::move(table).finish();
}

} // namespace poise::listening
