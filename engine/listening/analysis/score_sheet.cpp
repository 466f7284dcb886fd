#include "engine/listening/analysis/score_sheet.h"

#include "engine/support/statistics.h"

namespace poise::listening {
namespace {

std::size_t placeOfCondition(const ScoreSheet& sheet, const std::string& name) {
    return static_cast<std::size_t>(std::ranges::find(sheet.conditions, name) - sheet.conditions.begin());
}

ScoreSheet sheetOf(const std::string& trial, std::span<const Stimulus> planned,
                   std::span<const Rating* const> ratings) {
    ScoreSheet sheet{trial};
    for (const Stimulus& stimulus : planned) { // They keep the plan's order, whatever was rated first.
        if (std::ranges::none_of(ratings, [&](const Rating* rating) { return rating->condition == stimulus.name; }))
            continue;
        sheet.conditions.push_back(stimulus.name);
    }
    sheet.purposes.resize(sheet.conditions.size());
    std::map<std::pair<std::string, std::size_t>, std::vector<double>> cells;
    for (const Rating* rating : ratings) {
        const std::size_t place = placeOfCondition(sheet, rating->condition);
        if (place == sheet.conditions.size()) {
            sheet.conditions.push_back(rating->condition);
            sheet.purposes.emplace_back();
        }
        if (rating->purpose != Purpose::system) sheet.purposes[place] = rating->purpose;
        cells[{rating->listener, place}].push_back(rating->score);
    }
    for (const auto& [cell, scores] : cells) {
        sheet.rows.try_emplace(cell.first, sheet.conditions.size()).first->second[cell.second] =
            statistics::mean(scores);
        if (scores.size() > 1) sheet.repeatDifferences[cell.first].push_back(statistics::meanDifference(scores));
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

std::vector<ScoreSheet> scoreSheets(const Answers& answers, const std::set<std::string>& excludedListeners) {
    std::vector<Trial> trials = answers.test ? answers.test->trials : std::vector<Trial>{};
    std::map<std::string, std::vector<const Rating*>> byTrial;
    for (const Rating& rating : answers.ratings) {
        if (!rating.isCounted || excludedListeners.contains(rating.listener)) continue;
        if (!answers.test && !byTrial.contains(rating.trial)) trials.emplace_back().name = rating.trial;
        byTrial[rating.trial].push_back(&rating);
    }
    std::vector<ScoreSheet> sheets;
    for (const Trial& trial : trials)
        if (byTrial.contains(trial.name)) sheets.push_back(sheetOf(trial.name, trial.stimuli, byTrial[trial.name]));
    return sheets;
}

} // namespace poise::listening
