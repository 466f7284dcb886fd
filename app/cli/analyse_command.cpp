#include "app/cli/analysis_report.h"
#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "engine/export/report/html.h"
#include "engine/io/text/csv_file.h"
#include "engine/io/text/text_file.h"
#include "engine/listening/analysis/analysis_setup.h"
#include "engine/listening/reporting/method_text.h"
#include "engine/listening/reporting/outputs.h"

namespace poise::cli {
namespace {

using namespace listening;

AnalysisOptions analysisOptionsOf(const AnalyseFlags& flags) {
    AnalysisOptions options{flags.reference, flags.anchors, flags.midAnchors, flags.excludedTrials};
    if (flags.keepsAll || asciiLower(flags.screening) == "none")
        options.screening.emplace();
    else if (!flags.screening.empty())
        options.screening = splitAt(",", flags.screening);
    return options;
}

void checkOutputNames(const AnalyseFlags& flags) {
    html::checkPageName(flags.report);
    checkTableName(flags.table);
    checkTableName(flags.levels);
    if (!flags.plot.empty() && !asciiLower(flags.plot).ends_with(".svg"))
        throw UsageError(flags.plot + ": a plot is written in SVG, so end its name in .svg");
}

template <class Analysis>
void deliverAnalysis(const AnalyseFlags& flags, Output output, const Answers& answers, const Analysis& analysis,
                     const OutputGuard& guard) {
    std::vector<PendingFile> files;
    std::set<std::string> excluded;
    if constexpr (std::is_same_v<Analysis, MatchingAnalysis>) {
        if (!flags.levels.empty()) files.push_back(levelTable(flags.levels, analysis));
    } else {
        excluded = analysis.screening.excludedNames();
    }
    if (!flags.table.empty()) files.push_back(answerTable(flags.table, answers, excluded));
    if (!flags.report.empty()) files.push_back(textFile(flags.report, analysisPage(answers, analysis)));
    printWarnings(answers.warnings);
    if (!flags.plot.empty()) {
        const std::string plot = overallPlot(answers, analysis);
        if (plot.empty()) throw InputError(flags.plot, "there is no overall result to plot");
        files.push_back(textFile(flags.plot, plot));
    }
    guard.commit(files);

    if (output == Output::table) return printAnalysis(answers, analysis);
    Json json = analysisJson(answers, analysis);
    json["method_text"] = methodText(answers, analysis);
    json["warnings"] = withAdvice(answers.warnings);
    printJson(json);
}

} // namespace

void runAnalyse(const AnalyseFlags& options, Output output) {
    checkOutputNames(options);
    const std::vector<std::filesystem::path> inputs(options.inputs.begin(), options.inputs.end());
    Answers answers = readAnswers(inputs, ColumnChoices::parse(options.columns));
    OutputGuard guard(options.overwrite);
    guard.addInputs(answers.files);
    for (const std::string& path : {options.report, options.plot, options.table, options.levels})
        guard.add(path, OutputKind::document);

    const Rules rules = prepareAnalysis(analysisOptionsOf(options), answers);
    if (isMatching(answers.method)) return deliverAnalysis(options, output, answers, analyseMatches(answers), guard);
    if (!options.levels.empty()) throw UsageError("--levels is for a matching test, and these are other answers");
    if (isChoosing(answers.method))
        return deliverAnalysis(options, output, answers, analysePairs(answers, rules, answers.warnings), guard);
    deliverAnalysis(options, output, answers, analyseRatings(answers, rules, answers.warnings), guard);
}

} // namespace poise::cli
