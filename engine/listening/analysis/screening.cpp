#include "engine/listening/analysis/screening.h"

#include "engine/listening/analysis/analysis_setup.h"
#include "engine/listening/statistics/distributions.h"
#include "engine/listening/statistics/signed_rank.h"

#include <fmt/format.h>

#include <cmath>

namespace poise::listening {
namespace {

/// A rule on how one kind of stimulus is rated, which a listener may break in up to 15% of their trials.
struct StimulusRule {
    Rule rule;
    Purpose purpose;
    std::function<bool(double score, const ScoreSheet::Row& row)> isBroken;
    bool isWaivedIfCommon; ///< The stimulus is then at fault, and not the listener.
    std::string fault;
};

std::array<StimulusRule, 3> stimulusRules(double nearTop) {
    using Row = ScoreSheet::Row;
    return {{{Rule::reference, Purpose::reference, [nearTop](double score, const Row&) { return score < nearTop; },
              false, fmt::format("rated the hidden reference below {:g}", nearTop)},
             {Rule::midAnchor, Purpose::midAnchor, [nearTop](double score, const Row&) { return score > nearTop; },
              true, fmt::format("rated the mid-range anchor above {:g}", nearTop)},
             {Rule::anchor, Purpose::anchor,
              [](double score, const Row& row) { return score > statistics::median(scoresIn(row)); }, true,
              "rated the anchor above their own median"}}};
}

/// Whether each listener who rated such a stimulus broke the rule.
std::map<std::string, bool> verdictsOf(const StimulusRule& rule, const ScoreSheet& sheet) {
    std::map<std::string, bool> broke;
    for (const auto& [listener, row] : sheet.rows)
        for (std::size_t i = 0; i < row.size(); ++i)
            if (row[i] && sheet.purposes[i] == rule.purpose)
                broke[listener] = broke[listener] || rule.isBroken(*row[i], row);
    const auto breakers = std::ranges::count_if(broke, [](const auto& verdict) { return verdict.second; });
    if (rule.isWaivedIfCommon && 4 * breakers > std::ssize(broke))
        for (auto& verdict : broke) verdict.second = false;
    return broke;
}

void applyRule(const StimulusRule& rule, std::span<const ScoreSheet> sheets, std::span<ScreenedListener> listeners) {
    std::map<std::string, std::vector<bool>> verdicts;
    for (const ScoreSheet& sheet : sheets)
        for (const auto& [listener, broke] : verdictsOf(rule, sheet)) verdicts[listener].push_back(broke);
    for (ScreenedListener& listener : listeners) {
        const auto& own = verdicts[listener.name];
        if (const auto broken = std::count(own.begin(), own.end(), true); 100 * broken > 15 * std::ssize(own))
            listener.faults.push_back(fmt::format("{} in {} of {} trials", rule.fault, broken, own.size()));
    }
}

/// The median of sorted scores, less one that has the value `own`.
double medianOfOthers(std::span<const double> sorted, double own) {
    const auto other = [&](std::size_t i) { return sorted[i] < own ? sorted[i] : sorted[i + 1]; };
    return statistics::median(std::array{other((sorted.size() - 2) / 2), other((sorted.size() - 1) / 2)});
}

/// A listener's scores, each beside the median that the others gave.
struct AgainstPanel {
    std::vector<double> own, panel;
};

std::map<std::string, AgainstPanel> scoresAgainstPanel(std::span<const ScoreSheet> sheets) {
    std::map<std::string, AgainstPanel> byListener;
    for (const ScoreSheet& sheet : sheets) {
        for (std::size_t i = 0; i < sheet.conditions.size(); ++i) {
            auto scores = sheet.scoresOf(i);
            std::ranges::sort(scores);
            for (const auto& [listener, row] : sheet.rows) {
                if (!row[i] || scores.size() < 2) continue;
                AgainstPanel& pairs = byListener[listener];
                pairs.own.push_back(*row[i]);
                pairs.panel.push_back(medianOfOthers(scores, *row[i]));
            }
        }
    }
    return byListener;
}

/// Returns the listeners who gave scores enough to be judged by them.
std::vector<ScreenedListener*> addCorrelations(std::span<const ScoreSheet> sheets,
                                               std::span<ScreenedListener> listeners) {
    constexpr std::size_t fewestScores = 10;
    std::vector<ScreenedListener*> judged;
    auto scores = scoresAgainstPanel(sheets);
    for (ScreenedListener& listener : listeners) {
        const auto& [own, panel] = scores[listener.name];
        if (own.size() < 3) continue;
        listener.pearson = statistics::pearson(own, panel);
        listener.spearman = statistics::spearman(own, panel);
        if (own.size() >= fewestScores) judged.push_back(&listener);
    }
    return judged;
}

/// The thesis gives no threshold. This one catches only someone who stands far from a panel that agrees. Returns
/// whether the panel is large enough for the rule, and agrees.
bool applyCorrelationRule(std::span<ScreenedListener* const> judged) {
    constexpr std::size_t fewestListeners = 5;
    constexpr double agreeingPanel = 0.6;
    std::vector<double> correlations;
    for (const ScreenedListener* listener : judged)
        correlations.push_back(std::max(listener->pearson.value_or(0.0), listener->spearman.value_or(0.0)));
    const double typical = judged.size() < fewestListeners ? 0.0 : statistics::median(correlations);
    if (typical < agreeingPanel) return false;
    for (std::size_t i = 0; i < judged.size(); ++i)
        if (correlations[i] < typical / 2.0)
            judged[i]->faults.push_back(fmt::format("has a correlation of {:.2f} with the panel, where {:.2f} is usual",
                                                    correlations[i], typical));
    return true;
}

/// By a one-sided t test.
bool areBelowZero(statistics::Sample grades) {
    const auto count = static_cast<double>(grades.size());
    const double standardError = statistics::deviation(grades) / std::sqrt(count);
    if (standardError < 1e-9) return statistics::mean(grades) < 0.0;
    return statistics::studentsTail(-statistics::mean(grades) / standardError, count - 1.0) <
           statistics::significanceLevel;
}

/// The rule of ITU-R BS.1116. Returns whether it applies. Where most listeners hear no difference, to keep only those
/// who seem to would make one out of chance.
bool applyDiscriminationRule(std::span<const ScoreSheet> sheets, double scaleRange,
                             std::span<ScreenedListener> listeners) {
    constexpr std::size_t fewestGrades = 6;
    std::map<std::string, std::vector<double>> all;
    std::map<std::string, std::vector<double>> ofHardStimuli; // Anyone can hear the others.
    for (const ScoreSheet& sheet : sheets) {
        for (std::size_t i = 0; i < sheet.conditions.size(); ++i) {
            const bool isHard = statistics::mean(sheet.scoresOf(i)) > -scaleRange / 2.0;
            for (const auto& [listener, row] : sheet.rows) {
                if (row[i]) all[listener].push_back(*row[i]);
                if (row[i] && isHard) ofHardStimuli[listener].push_back(*row[i]);
            }
        }
    }
    std::vector<ScreenedListener*> failing;
    std::size_t passing = 0;
    for (ScreenedListener& listener : listeners) {
        const auto& own = (ofHardStimuli[listener.name].size() < fewestGrades ? all : ofHardStimuli)[listener.name];
        if (own.size() < fewestGrades) continue;
        if (areBelowZero(own))
            ++passing;
        else
            failing.push_back(&listener);
    }
    if (passing <= failing.size()) return false;
    for (ScreenedListener* listener : failing)
        listener->faults.emplace_back("told the hidden reference no better than by chance");
    return true;
}

void applyAttentionRule(const Answers& answers, std::span<ScreenedListener> listeners) {
    for (ScreenedListener& listener : listeners) {
        const auto found = answers.attention.find(listener.name);
        if (found != answers.attention.end() && found->second.failures >= tooManyFailures(found->second.checks))
            listener.faults.push_back(fmt::format("failed {} of {}", found->second.failures,
                                                  countText(found->second.checks, "attention check")));
    }
}

std::vector<ScreenedListener> listenersOf(const Answers& answers, std::span<const ScoreSheet> sheets) {
    std::map<std::string_view, std::set<std::string_view>> trials;
    forEachAnswer(answers, [&trials](const Answer& answer) {
        if (answer.isCounted) trials[answer.listener].insert(answer.trial);
    });
    std::map<std::string_view, std::vector<double>> differences;
    for (const ScoreSheet& sheet : sheets)
        for (const auto& [listener, own] : sheet.repeatDifferences)
            std::ranges::copy(own, std::back_inserter(differences[listener]));
    std::vector<ScreenedListener> listeners;
    for (const auto& [name, own] : trials) {
        listeners.push_back({std::string(name), own.size()});
        if (differences.contains(name)) listeners.back().repeatDifference = statistics::mean(differences[name]);
    }
    std::ranges::sort(listeners, naturalLess, &ScreenedListener::name);
    return listeners;
}

void warnOfMarkedRows(const Answers& answers, const std::set<std::string>& excluded, Warnings& warnings) {
    std::size_t rows = 0;
    forEachAnswer(answers, [&](const Answer& answer) {
        if (answer.isMarkedExcluded && answer.isCounted && !excluded.contains(answer.listener)) ++rows;
    });
    if (rows > 0)
        warnings.emplace_back(fmt::format("Poise does its own screening, so it counts {} that the table marks as "
                                          "excluded; to leave rows out, delete them",
                                          countText(rows, "row")));
}

} // namespace

Screening screen(const Answers& answers, std::span<const ScoreSheet> sheets, const Rules& rules, Warnings& warnings) {
    Screening screening{rules, listenersOf(answers, sheets)};
    auto& listeners = screening.listeners;
    const Scale scale = scaleOf(answers);
    for (const StimulusRule& rule : stimulusRules(scale.nearTop()))
        if (rules.contains(rule.rule)) applyRule(rule, sheets, listeners);
    const auto judged = addCorrelations(sheets, listeners);
    if (rules.contains(Rule::correlation) && !applyCorrelationRule(judged)) screening.rules.erase(Rule::correlation);
    if (rules.contains(Rule::discrimination) && !applyDiscriminationRule(sheets, scale.range(), listeners)) {
        screening.rules.erase(Rule::discrimination);
        warnings.emplace_back("nobody is screened by whether they tell the hidden reference, as the grades are too few "
                              "or most listeners cannot tell it");
    }
    if (rules.contains(Rule::attention)) applyAttentionRule(answers, listeners);

    const std::set<std::string> excludedNames = screening.excludedNames();
    warnOfMarkedRows(answers, excludedNames, warnings);
    const std::size_t excluded = excludedNames.size();
    if (excluded == listeners.size())
        warnings.emplace_back("screening excludes every listener", "to keep them, add --no-screening");
    else if (3 * excluded > listeners.size())
        warnings.emplace_back(
            fmt::format(
                "screening excludes {} of the {} listeners, which is over a third, so its rules may not fit this test",
                excluded, listeners.size()),
            "choose the rules with --screening, or keep everyone with --no-screening");
    return screening;
}

std::set<std::string> Screening::excludedNames() const {
    std::set<std::string> names;
    for (const ScreenedListener& listener : listeners)
        if (!listener.faults.empty()) names.insert(listener.name);
    return names;
}

} // namespace poise::listening
