#include "app/cli/analysis_report.h"
#include "app/cli/console.h"

namespace poise::cli {
namespace {

using namespace listening;

Json pairedTestsJson(std::span<const PairedTest> tests) {
    Json list = Json::array();
    for (const PairedTest& test : tests)
        list.push_back({{"a", test.a},
                        {"b", test.b},
                        {"p", test.p},
                        {"p_holm", test.holmP},
                        {"listeners", test.listeners},
                        {"statistic", test.statistic},
                        {"rank_biserial", test.rankBiserial},
                        {"mean_difference", test.meanDifference},
                        {"interval", jsonInterval(test.interval)}});
    return list;
}

Json trialJson(const TrialSummary& trial, Method method) {
    Json json{{"name", trial.name},
              {"listeners", trial.listeners},
              {"friedman", nullptr},
              {"conditions", Json::array()},
              {"wilcoxon", pairedTestsJson(trial.wilcoxon)},
              {"nemenyi", Json::array()}};
    if (method == Method::bs1116) json["against_reference"] = pairedTestsJson(trial.againstReference);
    for (const ConditionSummary& each : trial.conditions)
        json["conditions"].push_back({{"name", each.name},
                                      {"purpose", purposes.nameOf(each.purpose)},
                                      {"ratings", each.scores.size()},
                                      {"median", each.median},
                                      {"quartiles", {each.lowerQuartile, each.upperQuartile}},
                                      {"mean", each.mean},
                                      {"interval", jsonInterval(each.studentsInterval)},
                                      {"bootstrap_interval", jsonInterval(each.bootstrapInterval)},
                                      {"mean_rank", jsonNumber(each.meanRank)},
                                      {"outliers", each.outliers}});
    if (!trial.friedman) return json;
    const RankTest& test = *trial.friedman;
    json["friedman"] = {
        {"chi2", test.chiSquared}, {"df", test.degreesOfFreedom}, {"p", test.p}, {"listeners", test.listeners}};
    for (const Comparison& pair : test.comparisons)
        json["nemenyi"].push_back(
            {{"a", pair.a}, {"b", pair.b}, {"rank_difference", pair.rankDifference}, {"p", pair.p}});
    return json;
}

Json effectJson(const std::optional<statistics::AnovaEffect>& effect) {
    if (!effect) return {};
    return {{"f", std::isinf(effect->f) ? Json() : Json(effect->f)},
            {"df", {effect->effectFreedom, effect->errorFreedom}},
            {"epsilon", effect->epsilon},
            {"p", effect->p},
            {"p_uncorrected", effect->uncorrectedP},
            {"partial_eta_squared", effect->partialEtaSquared}};
}

Json overallJson(const OverallSummary& overall, Method method) {
    Json json = trialJson(overall, method);
    json["anova"] = nullptr;
    if (const auto& anova = overall.anova)
        json["anova"] = {{"listeners", anova->listeners},
                         {"correction", "greenhouse-geisser"},
                         {"condition", effectJson(anova->condition)},
                         {"item", effectJson(anova->item)},
                         {"interaction", effectJson(anova->interaction)}};
    json["left_out"] = {{"conditions", overall.basis.leftOutConditions}, {"trials", overall.basis.leftOutTrials}};
    return json;
}

Json pairTrialJson(const PairTrialSummary& trial) {
    Json json{{"name", trial.name}, {"listeners", trial.listeners}, {"pairs", Json::array()}};
    for (const PairSummary& pair : trial.pairs)
        json["pairs"].push_back({{"a", pair.a},
                                 {"b", pair.b},
                                 {"p", pair.p},
                                 {"p_holm", pair.holmP},
                                 {"listeners", pair.listeners},
                                 {"hits", pair.hits},
                                 {"misses", pair.misses},
                                 {"ties", pair.ties},
                                 {"share", jsonNumber(pair.share)},
                                 {"interval", jsonInterval(pair.interval)},
                                 {"by_listener", pair.isByListener}});
    return json;
}

/// What ratings and pairs share, with their results still empty.
Json screenedJson(const Screening& screening) {
    Json json{{"overall", nullptr},
              {"trials", Json::array()},
              {"screening", Json::array()},
              {"excluded", Json::array()},
              {"listeners", Json::array()}};
    for (const Rule rule : screening.rules) json["screening"].push_back(ruleNames.nameOf(rule));
    for (const ScreenedListener& each : screening.listeners) {
        json["listeners"].push_back({{"listener", each.name}, {"trials", each.trials}});
        if (!each.faults.empty()) json["excluded"].push_back({{"listener", each.name}, {"reasons", each.faults}});
    }
    return json;
}

} // namespace

Json analysisJson(const Answers& answers, const RatingAnalysis& analysis) {
    Json json = screenedJson(analysis.screening);
    if (analysis.overall) json["overall"] = overallJson(*analysis.overall, answers.method);
    for (const TrialSummary& trial : analysis.trials) json["trials"].push_back(trialJson(trial, answers.method));
    for (std::size_t i = 0; i < analysis.screening.listeners.size(); ++i) {
        const ScreenedListener& each = analysis.screening.listeners[i];
        json["listeners"][i].update({{"pearson", jsonNumber(each.pearson)},
                                     {"spearman", jsonNumber(each.spearman)},
                                     {"repeat_difference", jsonNumber(each.repeatDifference)}});
    }
    return json;
}

Json analysisJson(const Answers& answers, const PairAnalysis& analysis) {
    Json json = screenedJson(analysis.screening);
    if (analysis.overall) json["overall"] = pairTrialJson(*analysis.overall);
    for (const NamedTally& each : analysis.conditions)
        json["overall"]["conditions"].push_back(
            {{"name", each.name}, {"hits", each.hits}, {"misses", each.misses}, {"ties", each.ties}});
    for (const PairTrialSummary& trial : analysis.trials) json["trials"].push_back(pairTrialJson(trial));
    if (answers.method != Method::abx) return json;
    for (Json& listener : json["listeners"]) {
        const Tally& tally = analysis.listeners.at(listener["listener"].get<std::string>());
        listener.update({{"hits", tally.hits}, {"misses", tally.misses}, {"p", tally.chanceByGuessing()}});
    }
    return json;
}

Json analysisJson(const Answers& /*answers*/, const MatchingAnalysis& analysis) {
    Json json{{"sounds", Json::array()},
              {"bias_db", jsonNumber(analysis.biasDb)},
              {"rms_error_db", analysis.rmsErrorDb},
              {"intervals", analysis.intervalsSpanListeners ? "listeners" : "matches"},
              {"listeners", Json::array()}};
    for (const SoundLevel& each : analysis.sounds)
        json["sounds"].push_back(
            {{"name", each.name}, {"gain_db", each.gainDb}, {"interval", jsonInterval(each.interval)}});
    for (const MatchingListener& each : analysis.listeners)
        json["listeners"].push_back({{"listener", each.name},
                                     {"matches", each.matches},
                                     {"mean_difference_db", jsonNumber(each.meanDifferenceDb)},
                                     {"rms_error_db", each.rmsErrorDb}});
    return json;
}

} // namespace poise::cli
