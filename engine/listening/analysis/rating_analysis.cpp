#include "engine/listening/analysis/rating_analysis.h"

#include "engine/listening/statistics/distributions.h"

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
                             scores.size(),
                             statistics::median(scores),
                             statistics::mean(scores),
                             statistics::median(std::span(scores).first(half)),
                             statistics::median(std::span(scores).last(half))};
    if (const auto count = static_cast<double>(scores.size()); count > 1.0)
        summary.interval =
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

TrialSummary summariseTrial(const ScoreSheet& sheet) {
    TrialSummary trial{sheet.trial, sheet.rows.size()};
    for (std::size_t i = 0; i < sheet.conditions.size(); ++i) trial.conditions.push_back(summariseCondition(sheet, i));
    addRankTests(sheet, trial);
    return trial;
}

} // namespace

RatingAnalysis analyseRatings(const Answers& answers, Screening screening, Warnings& warnings) {
    RatingAnalysis analysis;
    analysis.listeners = screen(scoreSheets(answers, warnings));
    if (screening == Screening::skipped)
        for (ScreenedListener& listener : analysis.listeners) listener.faults.clear();
    Answers kept = answers;
    std::erase_if(kept.ratings, [excluded = excludedNames(analysis.listeners)](const Rating& rating) {
        return excluded.contains(rating.listener);
    });
    if (kept.ratings.empty()) {
        warnings.emplace_back("screening excludes every listener", "to keep them, add --no-screening");
        return analysis;
    }
    Warnings saidAlready;
    const auto sheets = scoreSheets(kept, saidAlready);
    std::ranges::transform(sheets, std::back_inserter(analysis.trials), summariseTrial);
    if (const ScoreSheet overall = overallSheet(sheets); overall.conditions.size() > 1 && !overall.rows.empty())
        analysis.overall = summariseTrial(overall);
    return analysis;
}

} // namespace poise::listening
