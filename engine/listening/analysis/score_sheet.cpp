#include "engine/listening/analysis/score_sheet.h"

#include "engine/support/statistics.h"

#include <fmt/format.h>

namespace poise::listening {
namespace {

std::size_t placeOfCondition(const ScoreSheet& sheet, const std::string& name) {
    return static_cast<std::size_t>(std::ranges::find(sheet.conditions, name) - sheet.conditions.begin());
}

ScoreSheet sheetOf(const std::string& trial, std::span<const Rating* const> ratings, std::size_t& repeats) {
    ScoreSheet sheet{trial, {}, {}, {}};
    std::map<std::pair<std::string, std::size_t>, std::vector<double>> cells;
    for (const Rating* rating : ratings) {
        const std::size_t place = placeOfCondition(sheet, rating->condition);
        if (place == sheet.conditions.size()) {
            sheet.conditions.push_back(rating->condition);
            sheet.purposes.push_back(rating->purpose);
        }
        cells[{rating->listener, place}].push_back(rating->score);
    }
    for (const auto& [cell, scores] : cells) {
        sheet.rows.try_emplace(cell.first, sheet.conditions.size()).first->second[cell.second] =
            statistics::mean(scores);
        repeats += scores.size() - 1;
    }
    return sheet;
}

} // namespace

std::vector<double> ScoreSheet::scoresOf(std::size_t condition) const {
    std::vector<double> scores;
    for (const auto& [listener, row] : rows)
        if (row[condition]) scores.push_back(*row[condition]);
    return scores;
}

std::vector<double> scoresIn(const ScoreSheet::Row& row) {
    std::vector<double> scores;
    for (const auto& score : row)
        if (score) scores.push_back(*score);
    return scores;
}

std::vector<ScoreSheet> scoreSheets(const Answers& answers, Warnings& warnings) {
    std::vector<std::string> order;
    if (answers.test) std::ranges::transform(answers.test->trials, std::back_inserter(order), &Trial::name);
    std::map<std::string, std::vector<const Rating*>> byTrial;
    for (const Rating& rating : answers.ratings) {
        if (!answers.test && !byTrial.contains(rating.trial)) order.push_back(rating.trial);
        byTrial[rating.trial].push_back(&rating);
    }
    std::vector<ScoreSheet> sheets;
    std::size_t repeats = 0;
    for (const std::string& trial : order)
        if (byTrial.contains(trial)) sheets.push_back(sheetOf(trial, byTrial[trial], repeats));
    if (repeats > 0)
        warnings.emplace_back(
            fmt::format("ratings that repeat a listener's earlier one are averaged with it: {}", repeats));
    return sheets;
}

ScoreSheet overallSheet(std::span<const ScoreSheet> sheets) {
    ScoreSheet overall{"All trials", {}, {}, {}};
    for (std::size_t i = 0; i < sheets.front().conditions.size(); ++i) {
        const std::string& name = sheets.front().conditions[i];
        const auto has = [&name](const ScoreSheet& sheet) { return std::ranges::count(sheet.conditions, name) > 0; };
        if (!std::ranges::all_of(sheets, has)) continue;
        overall.conditions.push_back(name);
        overall.purposes.push_back(sheets.front().purposes[i]);
    }
    std::map<std::string, std::vector<std::vector<double>>> scores; // By listener, condition and trial.
    for (const ScoreSheet& sheet : sheets) {
        for (const auto& [listener, row] : sheet.rows) {
            std::vector<double> shared;
            for (const std::string& name : overall.conditions)
                if (const auto score = row[placeOfCondition(sheet, name)]) shared.push_back(*score);
            if (shared.size() < overall.conditions.size()) continue;
            scores[listener].resize(shared.size());
            for (std::size_t i = 0; i < shared.size(); ++i) scores[listener][i].push_back(shared[i]);
        }
    }
    for (const auto& [listener, byCondition] : scores)
        std::ranges::transform(byCondition, std::back_inserter(overall.rows[listener]), statistics::mean);
    return overall;
}

} // namespace poise::listening
