#include "engine/listening/analysis/overall_sheet.h"

#include "engine/listening/answers/answer_limits.h"
#include "engine/support/statistics.h"

#include <fmt/format.h>

#include <numeric>

namespace poise::listening {
namespace {

/// Conditions by their numbers in order of first appearance, sorted.
using ConditionSet = std::vector<std::size_t>;

struct ConditionIndex {
    std::vector<std::string> names;
    std::vector<Purpose> purposes;
    std::vector<std::map<std::size_t, std::size_t>> columns; ///< For each sheet, by the condition's number.

    explicit ConditionIndex(std::span<const ScoreSheet> sheets) {
        std::map<std::string, std::size_t> numbers;
        for (const ScoreSheet& sheet : sheets) {
            auto& own = columns.emplace_back();
            for (std::size_t i = 0; i < sheet.conditions.size(); ++i) {
                const auto [entry, isNew] = numbers.try_emplace(sheet.conditions[i], names.size());
                if (isNew) names.push_back(sheet.conditions[i]);
                if (isNew) purposes.push_back(sheet.purposes[i]);
                own[entry->second] = i;
            }
        }
    }

    bool has(std::size_t sheet, const ConditionSet& conditions) const {
        return std::ranges::all_of(conditions,
                                   [&](std::size_t condition) { return columns[sheet].contains(condition); });
    }
};

/// The conditions of the commonest kinds of trial, and the commonest two, three and so on of all conditions.
std::vector<ConditionSet> candidateSets(const ConditionIndex& index) {
    constexpr std::size_t mostOfEachKind = 100;
    std::map<ConditionSet, std::size_t> trialsOfSet;
    std::vector<std::size_t> trialsOfCondition(index.names.size());
    for (const auto& columns : index.columns) {
        ConditionSet own;
        for (const auto& column : columns) ++trialsOfCondition[own.emplace_back(column.first)];
        ++trialsOfSet[own];
    }
    std::vector<ConditionSet> sets;
    sets.reserve(trialsOfSet.size());
    for (const auto& entry : trialsOfSet) sets.push_back(entry.first);
    std::ranges::stable_sort(sets, std::greater(), [&](const ConditionSet& set) { return trialsOfSet.at(set); });
    sets.resize(std::min(sets.size(), mostOfEachKind));

    ConditionSet commonest(index.names.size());
    std::iota(commonest.begin(), commonest.end(), 0);
    std::ranges::stable_sort(commonest, std::greater(),
                             [&](std::size_t condition) { return trialsOfCondition[condition]; });
    for (std::size_t count = 1; count <= std::min(commonest.size(), mostOfEachKind); ++count)
        std::ranges::sort(sets.emplace_back(commonest.begin(), commonest.begin() + static_cast<std::ptrdiff_t>(count)));
    return sets;
}

/// Empty if there is none. Under BS.1116 each score is already a comparison, so one condition is enough.
ConditionSet largestCommonSet(std::span<const ScoreSheet> sheets, const ConditionIndex& index, Method method) {
    ConditionSet best;
    std::pair<std::size_t, std::size_t> mostScoresAndTrials;
    for (const ConditionSet& set : candidateSets(index)) {
        std::size_t scores = 0;
        std::size_t trials = 0;
        for (std::size_t i = 0; i < sheets.size(); ++i) {
            if (!index.has(i, set)) continue;
            scores += set.size() * sheets[i].rows.size();
            ++trials;
        }
        const bool isEnough =
            set.size() >= (method == Method::bs1116 ? 1U : 2U) && trials >= std::min<std::size_t>(sheets.size(), 2);
        if (!isEnough || std::pair(scores, trials) <= mostScoresAndTrials) continue;
        mostScoresAndTrials = {scores, trials};
        best = set;
    }
    return best;
}

/// Whether most scores are in rows that lack a condition of their trial, or are alone in their rows.
bool areScattered(std::span<const ScoreSheet> sheets, Method method) {
    std::size_t all = 0;
    std::size_t inWholeRows = 0;
    for (const ScoreSheet& sheet : sheets) {
        for (const auto& entry : sheet.rows) {
            const std::size_t count = scoresIn(entry.second).size();
            all += count;
            if (count == sheet.conditions.size() && (count > 1 || method == Method::bs1116)) inWholeRows += count;
        }
    }
    return 2 * inWholeRows < all;
}

/// Every condition, or none if they are too many to compare.
ConditionSet everyCondition(std::span<const ScoreSheet> sheets, const ConditionIndex& index) {
    std::set<std::string_view> listeners;
    for (const ScoreSheet& sheet : sheets)
        for (const auto& entry : sheet.rows) listeners.insert(entry.first);
    const std::size_t pairs = index.names.size() * (index.names.size() - 1) / 2;
    ConditionSet all(
        pairs > 0 && pairs <= mostPairs && pairs * listeners.size() <= mostPairedScores ? index.names.size() : 0);
    std::iota(all.begin(), all.end(), 0);
    return all;
}

/// By listener, then by condition: a score from each trial that has one.
using ScoresOverTrials = std::map<std::string, std::vector<std::vector<double>>>;

/// Returns how many rows it leaves out for being incomplete.
std::size_t gatherScores(const ScoreSheet& sheet, const std::map<std::size_t, std::size_t>& columns,
                         const ConditionSet& conditions, bool isScattered, ScoresOverTrials& scores) {
    std::vector<std::pair<std::size_t, std::size_t>> places; // In the set, and in the sheet.
    for (const auto& [condition, column] : columns)
        if (const auto found = std::ranges::lower_bound(conditions, condition);
            found != conditions.end() && *found == condition)
            places.emplace_back(found - conditions.begin(), column);
    std::size_t incomplete = 0;
    for (const auto& entry : sheet.rows) {
        const ScoreSheet::Row& row = entry.second;
        if (!isScattered &&
            !std::ranges::all_of(places, [&row](const auto& place) { return row[place.second].has_value(); })) {
            ++incomplete;
            continue;
        }
        auto& own = scores.try_emplace(entry.first, conditions.size()).first->second;
        for (const auto& [inSet, inSheet] : places)
            if (row[inSheet]) own[inSet].push_back(*row[inSheet]);
    }
    return incomplete;
}

void addListeners(const ScoresOverTrials& scores, OverallSheet& overall) {
    const std::size_t trials = overall.basis.trials.size();
    for (const auto& [listener, byCondition] : scores) {
        for (const auto& own : byCondition)
            overall.means.rows[listener].push_back(own.empty() ? std::nullopt : std::optional(statistics::mean(own)));
        if (!std::ranges::all_of(byCondition, [trials](const auto& own) { return own.size() == trials; })) continue;
        for (std::size_t trial = 0; trial < trials; ++trial)
            for (const auto& own : byCondition) overall.completeScores.push_back(own[trial]);
    }
}

void warnOfGaps(const OverallBasis& basis, Warnings& warnings) {
    constexpr std::size_t mostNamed = 24;
    if (!basis.leftOutConditions.empty())
        warnings.emplace_back(fmt::format("the overall result leaves out the conditions that some trials lack: {}",
                                          shortQuotedList(basis.leftOutConditions, mostNamed)),
                              "to compare them, leave out those trials with --exclude-trial");
    if (!basis.leftOutTrials.empty())
        warnings.emplace_back(
            fmt::format("the overall result leaves out the trials that lack some of its conditions: {}",
                        shortQuotedList(basis.leftOutTrials, mostNamed)));
    if (basis.incompleteRows > 0)
        warnings.emplace_back(
            fmt::format("the overall result leaves out a listener's trial if it lacks a score; there are {} of those",
                        basis.incompleteRows));
}

} // namespace

std::optional<OverallSheet> overallSheet(std::span<const ScoreSheet> sheets, Method method, Warnings& warnings) {
    const ConditionIndex index(sheets);
    OverallSheet overall{{"All trials"}, {}, {}};
    OverallBasis& basis = overall.basis;
    basis.isScattered = areScattered(sheets, method);
    const ConditionSet conditions =
        basis.isScattered ? everyCondition(sheets, index) : largestCommonSet(sheets, index, method);
    ScoresOverTrials scores;
    for (std::size_t i = 0; !conditions.empty() && i < sheets.size(); ++i) {
        const bool isTaken = basis.isScattered || index.has(i, conditions);
        (isTaken ? basis.trials : basis.leftOutTrials).push_back(sheets[i].trial);
        if (isTaken)
            basis.incompleteRows += gatherScores(sheets[i], index.columns[i], conditions, basis.isScattered, scores);
    }
    if (scores.empty()) {
        if (index.names.size() > 1)
            warnings.emplace_back("there is no overall result, as the trials have too few conditions in common");
        return std::nullopt;
    }
    for (std::size_t i = 0; i < index.names.size(); ++i) {
        const bool isTaken = std::ranges::binary_search(conditions, i);
        (isTaken ? overall.means.conditions : basis.leftOutConditions).push_back(index.names[i]);
        if (isTaken) overall.means.purposes.push_back(index.purposes[i]);
    }
    addListeners(scores, overall);
    warnOfGaps(basis, warnings);
    return overall;
}

} // namespace poise::listening
