#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/table.h"
#include "engine/export/report/html.h"
#include "engine/io/text/csv_file.h"
#include "engine/io/text/json_document.h"
#include "engine/io/text/text_file.h"
#include "engine/listening/analysis/outputs.h"

namespace poise::cli {
namespace {

using namespace listening;

Json trialJson(const TrialSummary& trial) {
    Json json{{"name", trial.name},
              {"listeners", trial.listeners},
              {"friedman", nullptr},
              {"conditions", Json::array()},
              {"nemenyi", Json::array()}};
    for (const ConditionSummary& each : trial.conditions)
        json["conditions"].push_back({{"name", each.name},
                                      {"purpose", purposes.nameOf(each.purpose)},
                                      {"ratings", each.count},
                                      {"median", each.median},
                                      {"quartiles", {each.lowerQuartile, each.upperQuartile}},
                                      {"mean", each.mean},
                                      {"interval", jsonInterval(each.interval)},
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

Json analysisJson(const RatingAnalysis& analysis) {
    Json json{{"trials", Json::array()},
              {"overall", analysis.overall ? trialJson(*analysis.overall) : Json()},
              {"excluded", Json::array()},
              {"listeners", Json::array()}};
    for (const TrialSummary& trial : analysis.trials) json["trials"].push_back(trialJson(trial));
    for (const ScreenedListener& each : analysis.listeners) {
        json["listeners"].push_back({{"listener", each.name},
                                     {"trials", each.trials},
                                     {"pearson", jsonNumber(each.pearson)},
                                     {"spearman", jsonNumber(each.spearman)}});
        if (!each.faults.empty()) json["excluded"].push_back({{"listener", each.name}, {"reasons", each.faults}});
    }
    return json;
}

Json analysisJson(const MatchingAnalysis& analysis) {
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

void printAnalysis(const RatingAnalysis& analysis) {
    for (const TrialSummary& trial : summariesToShow(analysis)) {
        fmt::print("{}\n", printable(trial.name));
        printFigures(figuresOf(trial));
        printLines(verdictsOn(trial));
        fmt::print("\n");
    }
    const auto exclusions = exclusionsAmong(analysis.listeners);
    printLines(exclusions);
    fmt::print("Listeners counted: {} of {}.\n", analysis.listeners.size() - exclusions.size(),
               analysis.listeners.size());
}

void printAnalysis(const MatchingAnalysis& analysis) {
    printFigures(figuresOf(analysis.sounds));
    printLines(verdictsOn(analysis));
    fmt::print("\n");
    printFigures(figuresOf(analysis.listeners));
}

template <class Analysis>
void deliverAnalysis(const AnalyseFlags& options, Output output, const Answers& answers, const Analysis& analysis,
                     const OutputGuard& guard, std::vector<PendingFile>& files) {
    if (!options.report.empty()) files.push_back(textFile(options.report, analysisPage(answers, analysis)));
    guard.commit(files);
    printWarnings(answers.warnings);
    if (output == Output::table) return printAnalysis(analysis);
    Json json = analysisJson(analysis);
    json["warnings"] = withAdvice(answers.warnings);
    printJson(json);
}

} // namespace

void runAnalyse(const AnalyseFlags& options, Output output) {
    html::checkPageName(options.report);
    checkTableName(options.table);
    checkTableName(options.levels);
    Answers answers =
        std::filesystem::is_directory(options.input) ? answersInFolder(options.input) : answersInTable(options.input);
    OutputGuard guard(options.overwrite);
    guard.addInputs(answers.files);
    for (const std::string& path : {options.report, options.table, options.levels})
        guard.add(path, OutputKind::document);

    std::vector<PendingFile> files;
    if (answers.ratings.empty()) {
        const MatchingAnalysis analysis = analyseMatches(answers);
        if (!options.table.empty()) files.push_back(matchTable(options.table, answers));
        if (!options.levels.empty()) files.push_back(levelTable(options.levels, analysis));
        return deliverAnalysis(options, output, answers, analysis, guard, files);
    }
    if (!options.levels.empty()) throw UsageError("--levels is for a matching test, and these are ratings");
    const RatingAnalysis analysis =
        analyseRatings(answers, options.keepsAll ? Screening::skipped : Screening::applied, answers.warnings);
    if (!options.table.empty()) files.push_back(ratingTable(options.table, answers, analysis));
    deliverAnalysis(options, output, answers, analysis, guard, files);
}

} // namespace poise::cli
