#include "engine/export/report/chart.h"
#include "engine/export/report/html.h"
#include "engine/listening/analysis/analysis_setup.h"
#include "engine/listening/reporting/method_text.h"
#include "engine/listening/reporting/outputs.h"

#include <fmt/format.h>

#include <set>

namespace poise::listening {
namespace {

std::string boxPlot(const TrialSummary& trial, const html::Chart::Axis& scale) {
    std::vector<std::string> names(trial.conditions.size());
    std::ranges::transform(trial.conditions, names.begin(), &ConditionSummary::name);
    html::Chart chart(names, scale);
    const double halfWidth = std::min(0.3, 0.05 * static_cast<double>(names.size()));
    double x = 0.0;
    for (const ConditionSummary& each : trial.conditions) {
        chart.line(x, each.lowerWhisker, x, each.upperWhisker, "stem");
        chart.box(x, halfWidth, each.lowerQuartile, each.upperQuartile);
        chart.line(x - halfWidth, each.median, x + halfWidth, each.median, "median");
        for (const double score : each.outliers) chart.dot(x, score, "point");
        chart.dot(x, each.mean, "mean");
        x += 1.0;
    }
    return chart.svg("Box plots of the scores in " + trial.name);
}

html::Chart::Axis scoreAxis(const Answers& answers) {
    const Scale scale = scaleOf(answers);
    if (answers.method != Method::bs1116) return {"Score", scale.lowest, scale.highest};
    const auto [lowest, highest] = std::ranges::minmax_element(answers.ratings, {}, &Rating::score);
    return {"Difference grade", std::min(lowest->score, -scale.range()), std::max(highest->score, 0.0)};
}

/// Closed until it is asked for.
std::string foldedPart(std::string_view summary, std::string_view body) {
    return fmt::format("<details><summary>{}</summary>\n{}</details>\n", html::escaped(summary), body);
}

std::string overallSection(const std::string& body) {
    return html::section("overall", "Overall result", "", body);
}

std::string trialSection(std::size_t index, const std::string& name, std::string_view introduction,
                         const std::string& body) {
    return html::section(fmt::format("trial-{}", index + 1), "<bdi>" + html::escaped(name) + "</bdi>", introduction,
                         body);
}

std::string commentSection(const Answers& answers) {
    Lines comments;
    std::set<std::string> seen;
    forEachAnswer(answers, [&](const Answer& answer) {
        if (answer.comment.empty()) return;
        const auto said = fmt::format("{}, on {}: {}", answer.listener, answer.trial, answer.comment);
        if (seen.insert(said).second) comments.push_back(said);
    });
    return comments.empty() ? "" : html::section("comments", "Comments", "As they were typed.", html::notes(comments));
}

std::vector<html::Fact> factsOf(const Screening& screening, std::size_t trials) {
    const std::size_t excluded = screening.excludedNames().size();
    return {{"Listeners", std::to_string(screening.listeners.size() - excluded)},
            {"Excluded", std::to_string(excluded)},
            {"Trials", std::to_string(trials)}};
}

/// The overall result is first, and the details are last.
std::string wholePage(const Answers& answers, const std::vector<html::Fact>& facts, const std::string& overall,
                      const std::string& method, const std::string& details) {
    std::string body = html::header("Results", answers.title, facts) + overall;
    if (!answers.warnings.empty())
        body += html::section("warnings", "Warnings", "About the answers.", html::notes(withAdvice(answers.warnings)));
    body +=
        html::section("method", "Method", "Add who the listeners were, and how they listened.", html::notes({method}));
    return html::page(answers.title + " – results", body + details + commentSection(answers),
                      "the section on the method says how.");
}

} // namespace

std::string analysisPage(const Answers& answers, const RatingAnalysis& analysis) {
    const int places = placesFor(scaleOf(answers));
    std::string overall;
    if (analysis.overall) {
        overall = overallPlot(answers, analysis) + html::dataTable(rankingFigures(*analysis.overall, places)) +
                  html::notes(verdictsOn(*analysis.overall));
        if (const Figures pairs = pairFigures(*analysis.overall, PairsShown::all, places); !pairs.rows.empty())
            overall += foldedPart("The test of each pair", html::dataTable(pairs));
        overall = overallSection(overall);
    }
    std::string details =
        html::section("listeners", "Listeners", "How each one's scores follow the medians of the others'.",
                      html::notes(exclusionsIn(analysis.screening)) +
                          foldedPart("Each listener", html::dataTable(figuresOf(analysis.screening))));
    const auto axis = scoreAxis(answers);
    for (std::size_t i = 0; i < analysis.trials.size(); ++i) {
        const TrialSummary& trial = analysis.trials[i];
        const char* legend = i == 0 ? "A red line is a median and a white circle a mean. Boxes span the quartiles, and "
                                      "blue dots lie over 1.5 boxes outside them."
                                    : "";
        details += trialSection(i, trial.name, legend,
                                boxPlot(trial, axis) + html::dataTable(conditionFigures(trial, places)) +
                                    foldedPart("Tests", html::notes(verdictsOn(trial, places))));
    }
    return wholePage(answers, factsOf(analysis.screening, analysis.trials.size()), overall,
                     methodText(answers, analysis), details);
}

std::string analysisPage(const Answers& answers, const PairAnalysis& analysis) {
    const auto resultOf = [&answers](const PairTrialSummary& trial) {
        return html::dataTable(pairFigures(trial, answers.method)) + html::notes(verdictsOn(trial, answers.method));
    };
    std::string overall;
    if (analysis.overall)
        overall =
            overallSection(overallPlot(answers, analysis) + resultOf(*analysis.overall) +
                           (analysis.conditions.size() > 2 ? html::dataTable(figuresOf(analysis.conditions)) : ""));
    std::string listeners = html::notes(exclusionsIn(analysis.screening));
    if (answers.method == Method::abx) listeners += html::dataTable(figuresOf(analysis.listeners, analysis.screening));
    std::string details = listeners.empty() ? "" : html::section("listeners", "Listeners", "", listeners);
    for (std::size_t i = 0; i < analysis.trials.size(); ++i)
        details += trialSection(i, analysis.trials[i].name, "", resultOf(analysis.trials[i]));
    return wholePage(answers, factsOf(analysis.screening, analysis.trials.size()), overall,
                     methodText(answers, analysis), details);
}

std::string analysisPage(const Answers& answers, const MatchingAnalysis& analysis) {
    return wholePage(answers,
                     {{"Listeners", std::to_string(analysis.listeners.size())},
                      {"Sounds", std::to_string(analysis.sounds.size())},
                      {"Matches", std::to_string(answers.matches.size())}},
                     html::section("levels", "Equal loudness", "The gain that makes each sound as loud as the others.",
                                   overallPlot(answers, analysis) + html::dataTable(figuresOf(analysis.sounds)) +
                                       html::notes(verdictsOn(analysis))),
                     methodText(answers, analysis),
                     html::section("listeners", "Listeners",
                                   "How well each one agrees with themselves, and with the panel.",
                                   html::dataTable(figuresOf(analysis.listeners))));
}

} // namespace poise::listening
