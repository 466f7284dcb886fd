#include "engine/io/text/csv_file.h"
#include "engine/listening/reporting/outputs.h"
#include "engine/support/names.h"

#include <fmt/format.h>

namespace poise::listening {
namespace {

/// The columns that every table of a method has, between the listener's and the details.
std::string ownHeadings(Method method) {
    if (isMatching(method)) return "fixed,variable,match_db";
    if (isChoosing(method))
        return fmt::format("trial,a,b,{},excluded,comment", method == Method::abx ? "correct" : "choice");
    return "trial,condition,purpose,score,excluded,comment,method";
}

std::string ownCells(const Rating& rating, Method method, bool isExcluded) {
    return fmt::format("{},{},{},{},{},{},{}", csvText(rating.trial), csvText(rating.condition),
                       purposes.nameOf(rating.purpose), rating.score, isExcluded, csvText(rating.comment),
                       methods.nameOf(method));
}

std::string ownCells(const PairAnswer& pair, Method method, bool isExcluded) {
    std::string outcome;
    if (pair.isHit)
        outcome = method == Method::abx ? fmt::format("{}", *pair.isHit) : csvText(*pair.isHit ? pair.a : pair.b);
    return fmt::format("{},{},{},{},{},{}", csvText(pair.trial), csvText(pair.a), csvText(pair.b), outcome, isExcluded,
                       csvText(pair.comment));
}

std::string ownCells(const Match& match, Method /*method*/, bool /*isExcluded*/) {
    return fmt::format("{},{},{}", csvText(match.fixed), csvText(match.variable), match.db);
}

/// A negative number is no formula, and must stay a number.
std::string detailCell(const std::string& text) {
    return text.empty() || (parseNumber(text) && !text.starts_with('+')) ? text : csvText(text);
}

} // namespace

PendingFile answerTable(const std::filesystem::path& path, const Answers& answers,
                        const std::set<std::string>& excludedListeners) {
    CsvFile table(path);
    std::string heading = "listener," + ownHeadings(answers.method);
    UniqueNames headings;
    for (const std::string& own : splitAt(",", heading)) headings.claim(own);
    for (const std::string& name : answers.detailNames) heading += "," + csvText(headings.claim(name));
    table.addRow(heading);
    forEachAnswer(answers, [&](const auto& answer) {
        const bool isExcluded = !answer.isCounted || excludedListeners.contains(answer.listener);
        std::string row = csvText(answer.listener) + "," + ownCells(answer, answers.method, isExcluded);
        for (const std::string& detail : answer.details) row += "," + detailCell(detail);
        table.addRow(row.append(answers.detailNames.size() - answer.details.size(), ','));
    });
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
