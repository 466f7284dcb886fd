#include "engine/listening/analysis/screening.h"

#include "engine/support/statistics.h"

#include <fmt/format.h>

namespace poise::listening {
namespace {

constexpr double topScore = 90.0;

struct ScreeningRule {
    Purpose purpose;
    bool (*isBroken)(double score, const ScoreSheet::Row& row);
    bool isWaivedIfCommon; ///< The stimulus is then at fault, and not the listener.
    std::string_view fault;
};

constexpr std::array<ScreeningRule, 3> screeningRules{
    {{Purpose::reference, [](double score, const ScoreSheet::Row&) { return score < topScore; }, false,
      "rated the hidden reference below 90"},
     {Purpose::midAnchor, [](double score, const ScoreSheet::Row&) { return score > topScore; }, true,
      "rated the mid-range anchor above 90"},
     {Purpose::anchor,
      [](double score, const ScoreSheet::Row& row) { return score > statistics::median(scoresIn(row)); }, true,
      "rated the anchor above their own median"}}};

/// Whether each listener who rated such a stimulus broke the rule.
std::map<std::string, bool> verdictsOf(const ScreeningRule& rule, const ScoreSheet& sheet) {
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

void applyRule(const ScreeningRule& rule, std::span<const ScoreSheet> sheets, std::span<ScreenedListener> listeners) {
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

/// The thesis gives no threshold. This one catches only someone who stands far from a panel that agrees.
void applyCorrelationCheck(std::span<const ScoreSheet> sheets, std::span<ScreenedListener> listeners) {
    constexpr std::size_t fewestScores = 10;
    constexpr std::size_t fewestListeners = 5;
    constexpr double agreeingPanel = 0.6;
    std::vector<ScreenedListener*> judged;
    std::vector<double> correlations;
    auto scores = scoresAgainstPanel(sheets);
    for (ScreenedListener& listener : listeners) {
        const auto& [own, panel] = scores[listener.name];
        if (own.size() < 3) continue;
        listener.pearson = statistics::pearson(own, panel);
        listener.spearman = statistics::spearman(own, panel);
        if (own.size() < fewestScores) continue;
        judged.push_back(&listener);
        correlations.push_back(std::max(listener.pearson.value_or(0.0), listener.spearman.value_or(0.0)));
    }
    if (judged.size() < fewestListeners) return;
    const double typical = statistics::median(correlations);
    for (std::size_t i = 0; typical >= agreeingPanel && i < judged.size(); ++i)
        if (correlations[i] < typical / 2.0)
            judged[i]->faults.push_back(fmt::format("has a correlation of {:.2f} with the panel, where {:.2f} is usual",
                                                    correlations[i], typical));
}

} // namespace

std::vector<ScreenedListener> screen(std::span<const ScoreSheet> sheets) {
    std::map<std::string, std::size_t> trials;
    for (const ScoreSheet& sheet : sheets)
        for (const auto& row : sheet.rows) ++trials[row.first];
    std::vector<ScreenedListener> listeners(trials.size());
    std::ranges::transform(trials, listeners.begin(), [](const auto& entry) {
        return ScreenedListener{entry.first, entry.second};
    });
    std::ranges::sort(listeners, naturalLess, &ScreenedListener::name);
    for (const ScreeningRule& rule : screeningRules) applyRule(rule, sheets, listeners);
    applyCorrelationCheck(sheets, listeners);
    return listeners;
}

std::set<std::string> excludedNames(std::span<const ScreenedListener> listeners) {
    std::set<std::string> names;
    for (const ScreenedListener& listener : listeners)
        if (!listener.faults.empty()) names.insert(listener.name);
    return names;
}

} // namespace poise::listening
