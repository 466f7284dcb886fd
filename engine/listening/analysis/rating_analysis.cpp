#include "engine/listening/analysis/rating_analysis.h"

#include "engine/listening/statistics/bootstrap.h"
#include "engine/listening/statistics/distributions.h"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

namespace poise::listening {
namespace {

ConditionSummary summariseCondition(const ScoreSheet& sheet, std::size_t condition) {
    auto scores = sheet.scoresOf(condition);
    std::ranges::sort(scores);
    const std::size_t half = (scores.size() + 1) / 2;
    ConditionSummary summary{sheet.conditions[condition],
                             sheet.purposes[condition],
                             scores,
                             statistics::median(scores),
                             statistics::mean(scores),
                             statistics::median(std::span(scores).first(half)),
                             statistics::median(std::span(scores).last(half))};
    if (const auto count = static_cast<double>(scores.size()); count > 1.0)
        summary.studentsInterval =
            statistics::intervalAround(summary.mean, statistics::deviation(scores) / std::sqrt(count), count - 1.0);

    const double reach = 1.5 * (summary.upperQuartile - summary.lowerQuartile);
    const auto first = std::ranges::lower_bound(scores, summary.lowerQuartile - reach);
    const auto end = std::ranges::upper_bound(scores, summary.upperQuartile + reach);
    summary.lowerWhisker = *first;
    summary.upperWhisker = *(end - 1);
    scores.erase(first, end);
    summary.outliers = scores;
    return summary;
}

/// With the spread of the ranks themselves as the divisor, the statistic is corrected for ties (Conover 1999).
void addRankTests(const ScoreSheet& sheet, TrialSummary& trial) {
    const std::size_t count = sheet.conditions.size();
    const auto k = static_cast<double>(count);
    const double middle = (k + 1.0) / 2.0;
    RankTest test{.degreesOfFreedom = count - 1};
    std::vector<double> sums(count);
    double spread = 0.0;
    for (const auto& [listener, row] : sheet.rows) {
        const auto ranks = statistics::ranks(scoresIn(row));
        if (ranks.size() < count) continue;
        ++test.listeners;
        for (std::size_t i = 0; i < count; ++i) {
            sums[i] += ranks[i] - middle;
            spread += (ranks[i] - middle) * (ranks[i] - middle);
        }
    }
    if (test.listeners < 2 || count < 2) return;

    const auto n = static_cast<double>(test.listeners);
    const double standardError = std::sqrt(k * (k + 1.0) / (6.0 * n));
    for (std::size_t i = 0; i < count; ++i) {
        trial.conditions[i].meanRank = middle + sums[i] / n;
        if (spread > 0.0) test.chiSquared += (k - 1.0) * sums[i] * sums[i] / spread;
        for (std::size_t j = i + 1; j < count; ++j) {
            const double difference = (sums[i] - sums[j]) / n;
            const double range = std::numbers::sqrt2 * std::abs(difference) / standardError;
            test.comparisons.push_back(
                {sheet.conditions[i], sheet.conditions[j], difference, statistics::normalRangeTail(range, count)});
        }
    }
    test.p = statistics::chiSquaredTail(test.chiSquared, k - 1.0);
    trial.friedman = test;
}

/// Pairs of conditions whose p values are adjusted together.
struct PairFamily {
    std::vector<PairedTest> tests;
    std::vector<std::vector<double>> differences;

    void add(const std::string& a, const std::string& b, std::vector<double> own) {
        if (own.size() < 2) return;
        tests.push_back({statistics::signedRankTest(own), a, b, own.size(), statistics::mean(own)});
        differences.push_back(std::move(own));
    }

    std::vector<PairedTest> finish() && {
        std::vector<double> pValues(tests.size());
        std::ranges::transform(tests, pValues.begin(), &PairedTest::p);
        const auto adjusted = statistics::holmAdjusted(pValues);
        const auto intervals = statistics::bootstrapIntervals(differences);
        for (std::size_t i = 0; i < tests.size(); ++i) {
            tests[i].holmP = adjusted[i];
            tests[i].interval = intervals[i];
        }
        return std::move(tests);
    }
};

std::vector<PairedTest> pairedTests(const ScoreSheet& sheet) {
    PairFamily family;
    for (std::size_t a = 0; a < sheet.conditions.size(); ++a) {
        std::vector<std::vector<double>> differences(sheet.conditions.size());
        for (const auto& [listener, row] : sheet.rows)
            for (std::size_t b = a + 1; row[a] && b < row.size(); ++b)
                if (row[b]) differences[b].push_back(*row[a] - *row[b]);
        for (std::size_t b = a + 1; b < differences.size(); ++b)
            family.add(sheet.conditions[a], sheet.conditions[b], std::move(differences[b]));
    }
    return std::move(family).finish();
}

TrialSummary summariseTrial(const ScoreSheet& sheet, Method method) {
    TrialSummary trial{sheet.trial, sheet.rows.size()};
    std::vector<std::vector<double>> scores;
    PairFamily againstReference;
    for (std::size_t i = 0; i < sheet.conditions.size(); ++i) {
        scores.push_back(trial.conditions.emplace_back(summariseCondition(sheet, i)).scores);
        if (method == Method::bs1116) againstReference.add(sheet.conditions[i], "hidden reference", scores.back());
    }
    const auto intervals = statistics::bootstrapIntervals(scores);
    for (std::size_t i = 0; i < intervals.size(); ++i) trial.conditions[i].bootstrapInterval = intervals[i];
    trial.wilcoxon = pairedTests(sheet);
    trial.againstReference = std::move(againstReference).finish();
    addRankTests(sheet, trial);
    return trial;
}

std::optional<statistics::Anova> anovaOf(const OverallSheet& overall) {
    const std::size_t conditions = overall.means.conditions.size();
    const std::size_t items = overall.basis.trials.size();
    const std::size_t complete = overall.completeScores.size() / (items * conditions);
    if (complete >= 2 && 2 * complete >= overall.means.rows.size() && items * conditions > 1)
        return statistics::repeatedMeasuresAnova(overall.completeScores, items, conditions);
    std::vector<double> means;
    for (const auto& entry : overall.means.rows)
        if (const auto own = scoresIn(entry.second); own.size() == conditions)
            means.insert(means.end(), own.begin(), own.end());
    if (conditions < 2 || means.size() < 2 * conditions) return std::nullopt;
    return statistics::repeatedMeasuresAnova(means, 1, conditions);
}

void warnOfRepeats(const Answers& answers, std::span<const ScoreSheet> sheets, Warnings& warnings) {
    std::size_t repeated = 0;
    for (const ScoreSheet& sheet : sheets)
        for (const auto& entry : sheet.repeatDifferences) repeated += entry.second.size();
    if (repeated > 0 && !answers.test)
        warnings.emplace_back(
            fmt::format("where a listener rated a condition more than once in a trial, the mean is taken; there are {} "
                        "of those",
                        repeated),
            "if another column tells those ratings apart, add it with --columns trial=HEADING+HEADING");
}

void warnOfUntestedPairs(const TrialSummary& overall, Warnings& warnings) {
    const std::size_t pairs = overall.conditions.size() * (overall.conditions.size() - 1) / 2;
    if (overall.listeners > 1 && overall.wilcoxon.size() < pairs)
        warnings.emplace_back(
            fmt::format("{} of the {} pairs of conditions cannot be tested, as fewer than two listeners rated both",
                        pairs - overall.wilcoxon.size(), pairs));
}

} // namespace

RatingAnalysis analyseRatings(const Answers& answers, const Rules& rules, Warnings& warnings) {
    RatingAnalysis analysis;
    auto sheets = scoreSheets(answers, {});
    warnOfRepeats(answers, sheets, warnings);
    analysis.screening = screen(answers, sheets, rules, warnings);
    if (const auto excluded = analysis.screening.excludedNames(); !excluded.empty())
        sheets = scoreSheets(answers, excluded);
    if (sheets.empty()) return analysis;

    for (const ScoreSheet& sheet : sheets) analysis.trials.push_back(summariseTrial(sheet, answers.method));
    if (const auto overall = overallSheet(sheets, answers.method, warnings)) {
        analysis.overall = {summariseTrial(overall->means, answers.method), overall->basis, anovaOf(*overall)};
        warnOfUntestedPairs(*analysis.overall, warnings);
    }
    return analysis;
}

} // namespace poise::listening
