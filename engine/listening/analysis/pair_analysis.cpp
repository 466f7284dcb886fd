#include "engine/listening/analysis/pair_analysis.h"

#include "engine/listening/statistics/bootstrap.h"
#include "engine/listening/statistics/distributions.h"

namespace poise::listening {
namespace {

void count(std::optional<bool> isHit, Tally& tally) {
    if (isHit)
        ++(*isHit ? tally.hits : tally.misses);
    else
        ++tally.ties;
}

std::optional<bool> opposite(std::optional<bool> isHit) {
    return isHit ? std::optional(!*isHit) : std::nullopt;
}

/// Names by their order of first appearance.
struct NameOrder {
    std::vector<std::string> names;
    std::map<std::string, std::size_t> numbers;

    std::size_t numberOf(const std::string& name) {
        if (numbers.try_emplace(name, names.size()).second) names.push_back(name);
        return numbers[name];
    }
};

/// By the numbers of a pair's conditions, and then by listener.
using PairTallies = std::map<Pair, std::map<std::string, Tally>>;

void addPooledFigures(Method method, PairSummary& pair) {
    if (pair.decided() == 0) return;
    pair.share = pair.shareOfHits();
    pair.interval = statistics::binomialInterval(pair.hits, pair.decided());
    // If nobody hears a difference, every answer to ABX is a guess of its own, whoever gives it.
    pair.p = method == Method::abx
                 ? pair.chanceByGuessing()
                 : std::min(2.0 * statistics::binomialTail(std::max(pair.hits, pair.misses), pair.decided()), 1.0);
}

void addListenerFigures(Method method, std::vector<double> shares, PairSummary& pair) {
    pair.isByListener = true;
    pair.share = statistics::mean(shares);
    // Listeners who agree exactly leave the bootstrap nothing to vary, so the pooled interval stands.
    if (std::ranges::min(shares) < std::ranges::max(shares))
        pair.interval = statistics::bootstrapIntervals({&shares, 1}).front();
    for (double& share : shares) share -= 0.5;
    if (method == Method::ab) pair.p = statistics::signedRankTest(shares).p;
}

PairTrialSummary summarisePairs(const std::string& name, const PairTallies& tallies, const NameOrder& conditions,
                                Method method) {
    PairTrialSummary trial{name};
    std::set<std::string_view> listeners;
    std::vector<double> pValues;
    for (const auto& [numbers, byListener] : tallies) {
        PairSummary& pair = trial.pairs.emplace_back(
            PairSummary{{}, conditions.names[numbers[0]], conditions.names[numbers[1]], byListener.size()});
        std::vector<double> shares;
        for (const auto& [listener, own] : byListener) {
            listeners.insert(listener);
            pair.hits += own.hits;
            pair.misses += own.misses;
            pair.ties += own.ties;
            if (const auto share = own.shareOfHits()) shares.push_back(*share);
        }
        addPooledFigures(method, pair);
        if (shares.size() >= statistics::fewestToBootstrap && pair.decided() > shares.size())
            addListenerFigures(method, shares, pair);
        pValues.push_back(pair.p);
    }
    const std::vector<double> adjusted = statistics::holmAdjusted(pValues);
    for (std::size_t i = 0; i < adjusted.size(); ++i) trial.pairs[i].holmP = adjusted[i];
    trial.listeners = listeners.size();
    return trial;
}

std::vector<NamedTally> timesChosen(const PairTrialSummary& overall) {
    std::map<std::string, NamedTally> byName;
    for (const PairSummary& pair : overall.pairs) {
        for (const bool isFirst : {true, false}) {
            NamedTally& tally = byName[isFirst ? pair.a : pair.b];
            tally.name = isFirst ? pair.a : pair.b;
            tally.hits += isFirst ? pair.hits : pair.misses;
            tally.misses += isFirst ? pair.misses : pair.hits;
            tally.ties += pair.ties;
        }
    }
    std::vector<NamedTally> tallies;
    tallies.reserve(byName.size());
    for (const auto& entry : byName) tallies.push_back(entry.second);
    std::ranges::stable_sort(tallies, std::greater(),
                             [](const Tally& tally) { return tally.shareOfHits().value_or(0.0); });
    return tallies;
}

} // namespace

std::optional<double> Tally::shareOfHits() const {
    if (decided() == 0) return std::nullopt;
    return static_cast<double>(hits) / static_cast<double>(decided());
}

double Tally::chanceByGuessing() const {
    return statistics::binomialTail(hits, decided());
}

PairAnalysis analysePairs(const Answers& answers, const Rules& rules, Warnings& warnings) {
    PairAnalysis analysis;
    analysis.screening = screen(answers, {}, rules, warnings);
    const auto excluded = analysis.screening.excludedNames();
    NameOrder trials;
    NameOrder conditions;
    for (const Trial& trial : answers.test ? std::span(answers.test->trials) : std::span<const Trial>()) {
        trials.numberOf(trial.name);
        for (const Stimulus& stimulus : trial.stimuli) conditions.numberOf(stimulus.name);
    }
    std::map<std::size_t, PairTallies> byTrial;
    PairTallies overall;
    for (const PairAnswer& answer : answers.pairs) {
        if (answer.isCounted && answers.method == Method::abx) count(answer.isHit, analysis.listeners[answer.listener]);
        if (!answer.isCounted || excluded.contains(answer.listener)) continue;
        Pair pair{conditions.numberOf(answer.a), conditions.numberOf(answer.b)};
        const auto isHit = answers.method == Method::ab && pair[0] > pair[1] ? opposite(answer.isHit) : answer.isHit;
        std::ranges::sort(pair);
        for (PairTallies* tallies : {&byTrial[trials.numberOf(answer.trial)], &overall})
            count(isHit, (*tallies)[pair][answer.listener]);
    }
    for (const auto& [number, tallies] : byTrial)
        analysis.trials.push_back(summarisePairs(trials.names[number], tallies, conditions, answers.method));
    if (!overall.empty()) analysis.overall = summarisePairs("All trials", overall, conditions, answers.method);
    if (analysis.overall && answers.method == Method::ab) analysis.conditions = timesChosen(*analysis.overall);
    return analysis;
}

} // namespace poise::listening
