#include "engine/listening/analysis/analysis_setup.h"

#include "engine/support/statistics.h"

#include <fmt/format.h>

#include <cmath>

namespace poise::listening {
namespace {

/// The one of `known` that the user means.
std::string nameAmong(const std::set<std::string>& known, const std::string& name, std::string_view kind) {
    if (known.contains(name)) return name;
    const auto found = std::ranges::find(known, foldedText(name), foldedText);
    if (found == known.end()) throw UsageError(unknownName(kind, name, std::vector(known.begin(), known.end())));
    return *found;
}

void setPurposes(const AnalysisOptions& options, Answers& answers) {
    if (options.reference.empty() && options.anchors.empty() && options.midAnchors.empty()) return;
    if (answers.method != Method::rating && answers.method != Method::mos)
        throw UsageError(
            fmt::format("a reference and anchors can be named only among ratings, and the method here is {}",
                        methods.nameOf(answers.method)));
    std::set<std::string> conditions;
    for (const Rating& rating : answers.ratings) conditions.insert(rating.condition);
    std::map<std::string, Purpose> named;
    for (const std::string& name : options.anchors) named[nameAmong(conditions, name, "condition")] = Purpose::anchor;
    for (const std::string& name : options.midAnchors)
        named[nameAmong(conditions, name, "condition")] = Purpose::midAnchor;
    if (!options.reference.empty()) named[nameAmong(conditions, options.reference, "condition")] = Purpose::reference;
    for (Rating& rating : answers.ratings) {
        if (!options.reference.empty() && rating.purpose == Purpose::reference) rating.purpose = Purpose::system;
        if (const auto found = named.find(rating.condition); found != named.end()) rating.purpose = found->second;
    }
}

bool seemsToBeTraining(const std::string& trial) {
    const std::string name = foldedText(trial);
    return std::ranges::any_of(std::array{"training", "practice", "familiari", "warmup", "warm-up"},
                               [&name](const char* word) { return name.find(word) != std::string::npos; });
}

void excludeTrials(const AnalysisOptions& options, Answers& answers) {
    if (!options.excludedTrials.empty() && isMatching(answers.method))
        throw UsageError("a matching test has no trials to leave out");
    std::set<std::string> trials;
    forEachAnswer(answers, [&trials](const Answer& answer) { trials.insert(answer.trial); });
    std::set<std::string> excluded;
    for (const std::string& name : options.excludedTrials) excluded.insert(nameAmong(trials, name, "trial"));
    trials.clear();
    forEachAnswer(answers, [&](Answer& answer) {
        answer.isCounted = answer.isCounted && !excluded.contains(answer.trial);
        if (answer.isCounted) trials.insert(answer.trial);
    });
    if (trials.empty()) throw UsageError("every trial is left out or was practice, so there is nothing to analyse");
    answers.excludedTrials.assign(excluded.begin(), excluded.end());

    std::vector<std::string> training;
    std::ranges::copy_if(trials, std::back_inserter(training), seemsToBeTraining);
    if (!answers.test && !training.empty())
        answers.warnings.emplace_back(
            fmt::format("{} may have been training, but is counted", shortQuotedList(training)),
            "to leave a trial out, add --exclude-trial NAME");
}

void warnOfUnnamedReference(Answers& answers) {
    std::map<std::string, std::vector<double>> scores;
    for (const Rating& rating : answers.ratings) scores[rating.condition].push_back(rating.score);
    std::vector<std::string> atTop;
    for (const auto& [condition, own] : scores)
        if (statistics::median(own) == 100.0) atTop.push_back(condition);
    if (atTop.size() == 1)
        answers.warnings.emplace_back(
            fmt::format("\"{}\" is rated as a hidden reference would be, but listeners are not screened by it",
                        atTop.front()),
            "if it is one, name it with --reference");
}

Rules rulesFor(const AnalysisOptions& options, Answers& answers) {
    TestTraits traits{answers.method, scaleOf(answers), {}, !answers.attention.empty()};
    for (const Rating& rating : answers.ratings)
        if (rating.isCounted) traits.purposes.insert(rating.purpose);
    if (options.screening) {
        Rules rules;
        for (const std::string& name : *options.screening) rules.insert(ruleCalled(asciiLower(name), traits));
        return rules;
    }
    if (answers.test && options.reference.empty() && options.anchors.empty() && options.midAnchors.empty())
        return answers.test->protocol.screening;

    const bool hasReference = traits.purposes.contains(Purpose::reference);
    if (answers.method == Method::rating && !hasReference && traits.scale.isPercent()) warnOfUnnamedReference(answers);
    if (answers.method == Method::rating && hasReference && !traits.scale.isPercent())
        answers.warnings.emplace_back(
            "the scores are not on a scale from 0 to 100, so the rules of BS.1534 do not screen the listeners",
            "to apply its rule for the reference in proportion, add --screening reference");
    return usualRules(traits);
}

} // namespace

Scale scaleOf(const Answers& answers) {
    if (answers.scale || answers.ratings.empty()) return answers.scale.value_or(Scale{});
    if (answers.method == Method::bs1116) return {1.0, 5.0};
    const auto [lowest, highest] = std::ranges::minmax_element(answers.ratings, {}, &Rating::score);
    if (lowest->score >= 0.0 && highest->score > 60.0) return {};
    return {std::floor(lowest->score), std::ceil(highest->score)};
}

Rules prepareAnalysis(const AnalysisOptions& options, Answers& answers) {
    setPurposes(options, answers);
    excludeTrials(options, answers);
    Rules rules = rulesFor(options, answers);
    for (const Rule rule : rules)
        if (answers.test && !answers.test->protocol.screening.contains(rule))
            answers.warnings.emplace_back(
                fmt::format("the listeners were not told of the screening rule \"{}\"", ruleNames.nameOf(rule)));
    return rules;
}

} // namespace poise::listening
