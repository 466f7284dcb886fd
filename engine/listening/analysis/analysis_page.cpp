#include "engine/export/report/chart.h"
#include "engine/export/report/html.h"
#include "engine/listening/analysis/outputs.h"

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

/// From 0 to 100, unless the scores are plainly on a shorter scale.
html::Chart::Axis scaleOf(std::span<const Rating> ratings) {
    const auto range = std::ranges::minmax(ratings, {}, &Rating::score);
    return {"Score", std::min(range.min.score, 0.0), range.max.score > 10.0 ? 100.0 : range.max.score};
}

std::string commentSection(std::span<const Rating> ratings) {
    std::vector<std::string> comments;
    std::set<std::string> seen;
    for (const Rating& rating : ratings)
        if (const auto said = fmt::format("{}, on {}: {}", rating.listener, rating.trial, rating.comment);
            !rating.comment.empty() && seen.insert(said).second)
            comments.push_back(said);
    return comments.empty() ? "" : html::section("comments", "Comments", "As they were typed.", html::notes(comments));
}

std::string wholePage(const Answers& answers, const std::vector<html::Fact>& facts, const std::string& sections,
                      std::string_view methodsUsed) {
    std::string body = html::header("Results", answers.title, facts) + sections;
    if (!answers.warnings.empty())
        body += html::section("warnings", "Warnings", "About the answers.", html::notes(withAdvice(answers.warnings)));
    return html::page(answers.title + " – results", body, methodsUsed);
}

} // namespace

std::string analysisPage(const Answers& answers, const RatingAnalysis& analysis) {
    const auto exclusions = exclusionsAmong(analysis.listeners);
    const auto summaries = summariesToShow(analysis);
    const auto scale = scaleOf(answers.ratings);
    std::string sections;
    for (std::size_t i = 0; i < summaries.size(); ++i) {
        const TrialSummary& trial = summaries[i];
        const char* legend = i == 0 ? "A red line is a median and a white circle a mean. Boxes span the quartiles, and "
                                      "blue dots lie over 1.5 boxes outside them."
                                    : "";
        sections +=
            html::section(fmt::format("trial-{}", i + 1), "<bdi>" + html::escaped(trial.name) + "</bdi>",
                          i < analysis.trials.size() ? legend : "Each listener's mean over the trials.",
                          boxPlot(trial, scale) + html::dataTable(figuresOf(trial)) + html::notes(verdictsOn(trial)));
    }
    sections += html::section("listeners", "Listeners", "How each one's scores follow the medians of the others'.",
                              html::dataTable(figuresOf(analysis.listeners)) + html::notes(exclusions));
    return wholePage(
        answers,
        {{"Listeners", std::to_string(analysis.listeners.size() - exclusions.size())},
         {"Excluded", std::to_string(exclusions.size())},
         {"Trials", std::to_string(analysis.trials.size())}},
        sections + commentSection(answers.ratings),
        "quartiles as in ITU-R BS.1534, intervals by Student's t, and Friedman's test corrected for ties.");
}

std::string analysisPage(const Answers& answers, const MatchingAnalysis& analysis) {
    std::vector<std::string> names;
    std::vector<statistics::Interval> bars;
    html::Chart::Axis scale{"Gain for equal loudness, dB", 0.0, 0.0};
    for (const SoundLevel& sound : analysis.sounds) {
        names.push_back(sound.name);
        bars.push_back(sound.interval.value_or(statistics::Interval{sound.gainDb, sound.gainDb}));
        scale.lowest = std::min(scale.lowest, bars.back().low);
        scale.highest = std::max(scale.highest, bars.back().high);
    }
    html::Chart chart(names, scale);
    for (std::size_t i = 0; i < bars.size(); ++i)
        chart.estimate(static_cast<double>(i), analysis.sounds[i].gainDb, bars[i].low, bars[i].high);
    const std::string sections =
        html::section("levels", "Equal loudness", "The gain that makes each sound as loud as the others.",
                      chart.svg("Each sound's gain, with its interval") + html::dataTable(figuresOf(analysis.sounds)) +
                          html::notes(verdictsOn(analysis))) +
        html::section("listeners", "Listeners", "How well each one agrees with themselves, and with the panel.",
                      html::dataTable(figuresOf(analysis.listeners)));
    return wholePage(answers,
                     {{"Listeners", std::to_string(analysis.listeners.size())},
                      {"Sounds", std::to_string(names.size())},
                      {"Matches", std::to_string(answers.matches.size())}},
                     sections, "levels by least squares, with 95% intervals.");
}

} // namespace poise::listening
