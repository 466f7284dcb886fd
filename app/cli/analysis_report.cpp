#include "app/cli/analysis_report.h"

#include "app/cli/console.h"
#include "app/cli/table.h"
#include "engine/listening/analysis/analysis_setup.h"
#include "engine/listening/reporting/method_text.h"

namespace poise::cli {
namespace {

using namespace listening;

/// So that the overall result stays on the screen.
constexpr std::size_t mostPrintedRows = 12;

void printBlock(const Figures& figures) {
    if (figures.rows.empty()) return;
    printFigures(figures);
    fmt::print("\n");
}

void printTitle(const std::string& name, std::size_t listeners) {
    fmt::print("{} ({})\n", printable(name), countText(listeners, "listener"));
}

void printTrials(const Figures& trials) {
    if (trials.rows.size() < 2) return;
    fmt::print("\n");
    if (trials.rows.size() <= mostPrintedRows) printFigures(trials);
    fmt::print("For each of the {} trials in full, add --report FILE or --json.\n", trials.rows.size());
}

void printScreening(const Screening& screening) {
    Lines exclusions = exclusionsIn(screening);
    const std::size_t excluded = exclusions.size();
    exclusions.resize(std::min(excluded, mostPrintedRows));
    if (excluded > mostPrintedRows)
        exclusions.push_back(
            fmt::format("For the other {} who are excluded, add --report FILE or --json.", excluded - mostPrintedRows));
    fmt::print("\n");
    printLines(exclusions);
    fmt::print("Listeners counted: {} of {}.\n", screening.listeners.size() - excluded, screening.listeners.size());
}

/// `trials` has a summary of each.
template <class Summary>
std::string overallName(const Summary& overall, const auto& trials) {
    return trials.size() == 1 ? trials.front().name : overall.name;
}

void printRanking(const TrialSummary& trial, int places) {
    printBlock(rankingFigures(trial, places));
    const bool isLong = trial.wilcoxon.size() > mostPrintedRows;
    printFigures(pairFigures(trial, isLong ? PairsShown::neighbours : PairsShown::all, places));
    if (isLong)
        fmt::print("These are the neighbours in the ranking. For all {} pairs, add --report FILE or --json.\n",
                   trial.wilcoxon.size());
}

} // namespace

void printAnalysis(const Answers& answers, const RatingAnalysis& analysis) {
    const int places = placesFor(scaleOf(answers));
    if (const auto& overall = analysis.overall) {
        printTitle(overallName(*overall, analysis.trials), overall->listeners);
        printRanking(*overall, places);
        printLines(verdictsOn(*overall));
    }
    for (std::size_t i = 0; !analysis.overall && i < analysis.trials.size(); ++i) {
        fmt::print("{}", i == 0 ? "" : "\n");
        printTitle(analysis.trials[i].name, analysis.trials[i].listeners);
        printRanking(analysis.trials[i], places);
    }
    printLines(Lines{"", methodText(answers, analysis)});
    if (analysis.overall) printTrials(trialFigures(analysis.trials));
    printScreening(analysis.screening);
}

void printAnalysis(const Answers& answers, const PairAnalysis& analysis) {
    if (const auto& overall = analysis.overall) {
        printTitle(overallName(*overall, analysis.trials), overall->listeners);
        if (analysis.conditions.size() > 2) printBlock(figuresOf(analysis.conditions));
        printFigures(pairFigures(*overall, answers.method));
        printLines(verdictsOn(*overall, answers.method));
    }
    printLines(Lines{"", methodText(answers, analysis)});
    printTrials(trialFigures(analysis.trials, answers.method));
    printScreening(analysis.screening);
}

void printAnalysis(const Answers& answers, const MatchingAnalysis& analysis) {
    printFigures(figuresOf(analysis.sounds));
    printLines(verdictsOn(analysis));
    printLines(Lines{"", methodText(answers, analysis), ""});
    printFigures(figuresOf(analysis.listeners));
}

} // namespace poise::cli
