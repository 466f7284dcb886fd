#include "engine/listening/reporting/findings.h"

#include <fmt/format.h>

namespace poise::listening {
namespace {

std::string chanceFigure(double p) {
    return p < 0.001 ? "< 0.001" : fmt::format("{:.3f}", p);
}

/// The same test, of `b` less `a`.
PairedTest reversed(PairedTest test) {
    std::swap(test.a, test.b);
    test.meanDifference = -test.meanDifference;
    test.rankBiserial = -test.rankBiserial;
    if (test.interval) test.interval = {-test.interval->high, -test.interval->low};
    return test;
}

/// By the places of their conditions in the ranking, with the higher condition as `a`.
std::map<Pair, PairedTest> rankedPairs(const TrialSummary& trial) {
    std::map<std::string_view, std::size_t> places;
    for (const ConditionSummary* condition : ranking(trial)) places.emplace(condition->name, places.size());
    std::map<Pair, PairedTest> pairs;
    for (const PairedTest& test : trial.wilcoxon) {
        const std::size_t a = places.at(test.a);
        const std::size_t b = places.at(test.b);
        pairs.emplace(Pair{std::min(a, b), std::max(a, b)}, a < b ? test : reversed(test));
    }
    return pairs;
}

/// Such as "2, 4-6", for sorted numbers.
std::string rangesText(std::span<const std::size_t> numbers) {
    Lines ranges;
    for (std::size_t first = 0, last = 0; first < numbers.size(); first = ++last) {
        while (last + 1 < numbers.size() && numbers[last + 1] == numbers[last] + 1) ++last;
        ranges.push_back(first == last ? std::to_string(numbers[first])
                                       : fmt::format("{}-{}", numbers[first], numbers[last]));
    }
    return ranges.empty() ? "-" : fmt::format("{}", fmt::join(ranges, ", "));
}

Lines summaryCells(const ConditionSummary& each, int places) {
    return {each.name,
            std::to_string(each.scores.size()),
            figureText(each.mean, places),
            intervalText(each.interval(), places),
            figureText(each.median, places),
            intervalText(statistics::Interval{each.lowerQuartile, each.upperQuartile}, places)};
}

std::string friedmanText(const std::optional<RankTest>& test) {
    if (!test) return "Friedman's test needs two listeners who rated every condition, of two or more.";
    return fmt::format("Friedman: χ²({}) = {:.2f}, {}, from {} listeners.", test->degreesOfFreedom, test->chiSquared,
                       chanceText(test->p), test->listeners);
}

/// That no pair differs means little if none could have.
std::string pairsText(const TrialSummary& trial) {
    const auto& tests = trial.wilcoxon.empty() ? trial.againstReference : trial.wilcoxon;
    const std::size_t pairs = std::max<std::size_t>(
        tests.empty() ? trial.conditions.size() * (trial.conditions.size() - 1) / 2 : tests.size(), 1);
    if (const std::size_t needed = statistics::fewestDifferencesFor(pairs); trial.listeners < needed)
        return fmt::format("Wilcoxon: with {}, no difference can be significant. That needs at least {}.",
                           countText(trial.listeners, "listener"), needed);
    if (tests.empty())
        return "Wilcoxon's test needs two listeners who rated both conditions of a pair. Poise has no test for "
               "separate groups.";
    return fmt::format("Wilcoxon: after Holm's correction, the difference is significant at the 5% level in {} of {}.",
                       std::ranges::count_if(tests, &PairedTest::isSignificant), countText(tests.size(), "pair"));
}

std::string percentText(std::optional<double> share) {
    return share ? fmt::format("{:.0f}%", 100.0 * *share) : "-";
}

} // namespace

std::string chanceText(double p) {
    return (p < 0.001 ? "p " : "p = ") + chanceFigure(p);
}

std::string effectText(const statistics::AnovaEffect& effect) {
    if (std::isinf(effect.f)) return "F is infinite, as the effect is the same for every listener";
    return fmt::format("F({:.2f}, {:.2f}) = {:.2f}, {}, partial η² = {:.2f}, ε = {:.2f}",
                       effect.epsilon * effect.effectFreedom, effect.epsilon * effect.errorFreedom, effect.f,
                       chanceText(effect.p), effect.partialEtaSquared, effect.epsilon);
}

int placesFor(const Scale& scale) {
    return scale.range() > 10.0 ? 1 : 2;
}

std::vector<const ConditionSummary*> ranking(const TrialSummary& trial) {
    std::vector<const ConditionSummary*> ranked;
    for (const ConditionSummary& condition : trial.conditions) ranked.push_back(&condition);
    std::ranges::stable_sort(ranked, std::greater(), &ConditionSummary::mean);
    return ranked;
}

Figures rankingFigures(const TrialSummary& trial, int places) {
    std::vector<std::vector<std::size_t>> beaten(trial.conditions.size());
    for (const auto& [pair, test] : rankedPairs(trial))
        if (const std::size_t higher = test.rankBiserial > 0.0 ? 0 : 1; test.isSignificant())
            beaten[pair[higher]].push_back(pair[1 - higher] + 1);
    Figures figures{{"Condition", "n", "Mean", "95% interval", "Median", "Quartiles", "Significantly above"}};
    for (const ConditionSummary* each : ranking(trial)) {
        Lines cells = summaryCells(*each, places);
        cells.front() = fmt::format("{}. {}", figures.rows.size() + 1, each->name);
        cells.push_back(rangesText(beaten[figures.rows.size()]));
        figures.rows.push_back(cells);
    }
    return figures;
}

Figures conditionFigures(const TrialSummary& trial, int places) {
    Figures figures{{"Condition", "n", "Mean", "95% interval", "Median", "Quartiles", "Mean rank"}};
    for (const ConditionSummary& each : trial.conditions)
        figures.rows.emplace_back(summaryCells(each, places)).push_back(figureText(each.meanRank, 2));
    return figures;
}

Figures trialFigures(std::span<const TrialSummary> trials) {
    Figures figures{{"Trial", "Listeners", "Highest", "Lowest", "Friedman p", "Pairs that differ"}};
    for (const TrialSummary& trial : trials) {
        const auto ranked = ranking(trial);
        figures.rows.push_back(
            {trial.name, std::to_string(trial.listeners), ranked.front()->name, ranked.back()->name,
             trial.friedman ? chanceFigure(trial.friedman->p) : "-",
             fmt::format("{} of {}", std::ranges::count_if(trial.wilcoxon, &PairedTest::isSignificant),
                         trial.wilcoxon.size())});
    }
    return figures;
}

Figures pairFigures(const TrialSummary& trial, PairsShown shown, int places) {
    Figures figures{{"Pair", "Difference", "95% interval", "Effect r", "p", "Holm p"}};
    const auto add = [&figures, places](const PairedTest& test) {
        figures.rows.push_back({test.a + " vs " + test.b, figureText(test.meanDifference, places),
                                intervalText(test.interval, places), figureText(test.rankBiserial, 2),
                                chanceFigure(test.p), chanceFigure(test.holmP)});
    };
    std::ranges::for_each(trial.againstReference, add);
    for (const auto& [pair, test] : rankedPairs(trial))
        if (shown == PairsShown::all || pair[1] == pair[0] + 1) add(test);
    return figures;
}

Lines verdictsOn(const OverallSummary& overall) {
    Lines verdicts{pairsText(overall)};
    if (const auto& anova = overall.anova) {
        for (const auto& [name, effect] : {std::pair("condition", anova->condition),
                                           {"item", anova->item},
                                           {"condition by item", anova->interaction}})
            if (effect) verdicts.push_back(fmt::format("ANOVA, {}: {}.", name, effectText(*effect)));
    }
    if (overall.friedman) verdicts.push_back(friedmanText(overall.friedman));
    return verdicts;
}

Lines verdictsOn(const TrialSummary& trial, int places) {
    Lines verdicts{pairsText(trial), friedmanText(trial.friedman)};
    for (const auto& [pair, test] : rankedPairs(trial))
        if (test.isSignificant())
            verdicts.push_back(fmt::format("{} vs {}: {}, Holm {}.", test.a, test.b,
                                           figureText(test.meanDifference, places), chanceText(test.holmP)));
    return verdicts;
}

Figures pairFigures(const PairTrialSummary& trial, Method method) {
    Figures figures{{"Pair", "Listeners", method == Method::abx ? "Right" : "First chosen", "Ties", "Share",
                     "95% interval", "p", "Holm p"}};
    for (const PairSummary& pair : trial.pairs)
        figures.rows.push_back(
            {pair.a + " vs " + pair.b, std::to_string(pair.listeners),
             fmt::format("{} of {}", pair.hits, pair.decided()), std::to_string(pair.ties), percentText(pair.share),
             pair.interval ? percentText(pair.interval->low) + " to " + percentText(pair.interval->high) : "-",
             chanceFigure(pair.p), chanceFigure(pair.holmP)});
    return figures;
}

Figures trialFigures(std::span<const PairTrialSummary> trials, Method method) {
    Figures figures{{"Trial", "Listeners", method == Method::abx ? "Pairs told apart" : "Pairs with a preference"}};
    for (const PairTrialSummary& trial : trials)
        figures.rows.push_back({trial.name, std::to_string(trial.listeners),
                                fmt::format("{} of {}", std::ranges::count_if(trial.pairs, &PairSummary::isSignificant),
                                            trial.pairs.size())});
    return figures;
}

Figures figuresOf(std::span<const NamedTally> conditions) {
    Figures figures{{"Condition", "Chosen", "Share"}};
    for (const NamedTally& each : conditions)
        figures.rows.push_back(
            {each.name, fmt::format("{} of {}", each.hits, each.decided()), percentText(each.shareOfHits())});
    return figures;
}

Figures figuresOf(const std::map<std::string, Tally>& listeners, const Screening& screening) {
    Figures figures{{"Listener", "Right", "Share", "p", "Counted"}};
    for (const ScreenedListener& each : screening.listeners) {
        const Tally& tally = listeners.at(each.name);
        figures.rows.push_back({each.name, fmt::format("{} of {}", tally.hits, tally.decided()),
                                percentText(tally.shareOfHits()), chanceFigure(tally.chanceByGuessing()),
                                each.faults.empty() ? "yes" : "no"});
    }
    return figures;
}

Lines verdictsOn(const PairTrialSummary& trial, Method method) {
    Lines verdicts{fmt::format("After Holm's correction, {} at the 5% level in {} of {}.",
                               method == Method::abx ? "listeners hear a difference" : "there is a preference",
                               std::ranges::count_if(trial.pairs, &PairSummary::isSignificant),
                               countText(trial.pairs.size(), "pair"))};
    if (method == Method::abx && !std::ranges::all_of(trial.pairs, &PairSummary::isSignificant))
        verdicts.emplace_back("Where they do not, the interval shows how large a difference may have been missed.");
    if (std::ranges::any_of(
            trial.pairs, [](const PairSummary& pair) { return !pair.isByListener && pair.decided() > pair.listeners; }))
        verdicts.emplace_back("With so few listeners, the result holds for them alone.");
    else if (const std::size_t needed = statistics::fewestDifferencesFor(trial.pairs.size());
             method == Method::ab && trial.listeners < needed)
        verdicts.push_back(fmt::format("No preference can be significant with fewer than {} listeners.", needed));
    return verdicts;
}

Figures figuresOf(std::span<const SoundLevel> sounds) {
    Figures figures{{"Sound", "Gain dB", "95% interval"}};
    for (const SoundLevel& each : sounds)
        figures.rows.push_back({each.name, figureText(each.gainDb, 2), intervalText(each.interval, 2)});
    return figures;
}

Figures figuresOf(std::span<const MatchingListener> listeners) {
    Figures figures{{"Listener", "Matches", "Between repeats dB", "From the fit dB"}};
    for (const MatchingListener& each : listeners)
        figures.rows.push_back({each.name, std::to_string(each.matches), figureText(each.meanDifferenceDb, 2),
                                figureText(each.rmsErrorDb, 2)});
    return figures;
}

Lines verdictsOn(const MatchingAnalysis& analysis) {
    Lines verdicts{fmt::format("The matches lie {:.2f} dB from the fit, as a root mean square.", analysis.rmsErrorDb)};
    if (analysis.biasDb)
        verdicts.push_back(fmt::format("The variable sound was set {:.2f} dB too {} on average; the fit allows for it.",
                                       std::abs(*analysis.biasDb), *analysis.biasDb < 0.0 ? "low" : "high"));
    if (!analysis.intervalsSpanListeners)
        verdicts.emplace_back("With so few listeners, the intervals say nothing of how other people would match.");
    return verdicts;
}

Figures figuresOf(const Screening& screening) {
    Figures figures{{"Listener", "Trials", "Pearson", "Spearman", "Between repeats", "Counted"}};
    for (const ScreenedListener& each : screening.listeners)
        figures.rows.push_back({each.name, std::to_string(each.trials), figureText(each.pearson, 2),
                                figureText(each.spearman, 2), figureText(each.repeatDifference, 2),
                                each.faults.empty() ? "yes" : "no"});
    return figures;
}

Lines exclusionsIn(const Screening& screening) {
    Lines lines;
    for (const ScreenedListener& each : screening.listeners)
        if (!each.faults.empty())
            lines.push_back(fmt::format("Excluded: {}, who {}.", each.name, fmt::join(each.faults, ", and ")));
    return lines;
}

} // namespace poise::listening
