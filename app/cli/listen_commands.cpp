#include "app/cli/options.h"
#include "app/cli/table.h"
#include "app/cli/terminal_job.h"
#include "app/web/test_server.h"
#include "engine/io/text/json_document.h"
#include "engine/listening/plans/plan.h"
#include "engine/listening/stimuli/make.h"

namespace poise::cli {
namespace {

listening::PlanOutline outlineOf(const MakeTestFlags& options) {
    listening::PlanOutline outline{.inputs = {options.inputs.begin(), options.inputs.end()},
                                   .readyPlan = asciiLower(options.readyPlan),
                                   .mixTemplate = options.mixTemplate,
                                   .reference = options.reference,
                                   .question = options.question,
                                   .seed = options.seed.value_or(1),
                                   .matchesLoudness = !options.keepsLevels};
    if (!options.method.empty()) outline.method = listening::methods.parse(options.method);
    outline.startSeconds = options.startSeconds;
    outline.seconds = options.seconds;
    applyModelOptions(parseModelFlags(options.model), outline.model);
    return outline;
}

listening::MadeTest makeAsAsked(const MakeTestFlags& options, JobContext& job) {
    if (std::ranges::none_of(options.inputs, listening::isPlanFile))
        return makeStandardTest(outlineOf(options), options.folder, options.overwrite, job);
    const bool hasWords =
        !(options.readyPlan + options.method + options.mixTemplate + options.reference + options.question).empty();
    if (options.inputs.size() > 1 || hasWords || options.keepsLevels || options.startSeconds || options.seconds ||
        options.seed || options.model != ModelFlags{})
        throw UsageError("a plan says everything itself, so give it alone, with -o");
    return listening::makeTest(options.inputs.front(), options.folder, options.overwrite, job);
}

} // namespace

void runMakeTest(const MakeTestFlags& options, Output output) {
    TerminalJob job(options.threads, readsOnce);
    const listening::MadeTest made = makeAsAsked(options, job);
    job.finish();
    if (output == Output::json) {
        Json manifest = Json::parse(made.manifest);
        manifest["warnings"] = withAdvice(job.warnings);
        return printJson(manifest);
    }
    Table table({{"Trial"}, {"Seconds", Table::Align::right}, {"Stimuli"}});
    for (const listening::Trial& trial : made.test.trials) {
        std::vector<std::string> names(trial.stimuli.size());
        std::ranges::transform(trial.stimuli, names.begin(), &listening::Stimulus::name);
        table.addRow({trial.name, levelText(trial.seconds), fmt::format("{}", fmt::join(names, ", "))});
    }
    table.print();
    fmt::print("\n");
    if (!isMatching(made.test.method))
        fmt::print("Each listener answers {}.\n", countText(made.test.pagesPerListener(), "page"));
    fmt::print("To run it: poise listen serve {}\n", printable(shellWord(options.folder)));
}

void runServe(const ServeFlags& options) {
    const auto announce = [](const std::string& url) {
        fmt::print("{}\n", url);
        std::fflush(stdout);
        printNote("open that address in a browser. Ctrl-C stops the server, and loses no answer.");
    };
    web::serveTest({options.folder, options.host, options.port, announce, printNote});
}

} // namespace poise::cli
