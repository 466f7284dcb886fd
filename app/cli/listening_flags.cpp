#include "app/cli/command.h"
#include "engine/listening/plans/plan.h"

namespace poise::cli {
namespace {

void addMake(Command& listen) {
    const auto options = std::make_shared<MakeTestFlags>();
    Command& command = listen.addCommand(
        "make", "Make a test from songs, from files such as systems/{condition}/{trial}.wav, or from a plan",
        {"SONG...", "song/ -o test"}, [options](const Arguments& inputs, Output output) {
            options->inputs = inputs;
            runMakeTest(*options, output);
        });
    command.add("-o,--output", options->folder, {"DIR", "out"}, "The test's folder")->required();
    command.add("--method", options->method, {"NAME", "adjustment"},
                "rating (default), abx, ab, bs1116 or mos; to match loudness, adjustment or staircase");
    command.add("--plan", options->readyPlan, {"NAME", "mixes"},
                "Use a ready plan: mixes compares Poise's mixes with the input");
    command.add("--template", options->mixTemplate, {"NAME|FILE", "equal"},
                "The balance that the mixes aim for (default: equal)");
    command.add("--reference", options->reference, {"NAME", "ebu"},
                "The condition to compare with: rms, ebu, gm, input, or one of a pattern's");
    command->add_flag("--no-loudness-match", options->keepsLevels, "Leave the stimuli at their own levels");
    command.add("--question", options->question, {"TEXT", "\"Which do you prefer?\""}, "What the listeners are asked");
    command.add("--start", options->startSeconds, {Unit::seconds, listening::startLimitsSeconds}, {"SECONDS", "0:30"},
                "Where each excerpt starts (default: where most tracks play)");
    command.add("--length", options->seconds, {Unit::seconds, listening::lengthLimitsSeconds}, {"SECONDS", "20"},
                "Its length (default: 20 or 10; 4 for matching)");
    command.add("--seed", options->seed, {Unit::count, {0.0, UINT32_MAX}, Quantity::Steps::whole}, {"N", "7"},
                "Decides each listener's order (default: 1)");
    addModelFlags(command, options->model);
    command.addThreads(options->threads);
    command.addForce(options->overwrite);
    command.addJson();
}

void addServe(Command& listen) {
    const auto options = std::make_shared<ServeFlags>();
    Command& command = listen.addCommand("serve", "Run a test in the listeners' browsers", {"DIR", "test"},
                                         [options](const Arguments& folder, Output) {
                                             options->folder = folder.front();
                                             runServe(*options);
                                         });
    command
        .add("--host", options->host, {"ADDRESS", "127.0.0.1"},
             "Where to listen (default: 127.0.0.1; 0.0.0.0 lets the network in)")
        ->transform(plainTyping);
    command.add("--port", options->port, {Unit::count, {0.0, 65535.0}, Quantity::Steps::whole}, {"N", "7641"},
                "The port (default: 7641; 0 takes any that is free)");
}

void addAnalyse(Command& listen) {
    const auto options = std::make_shared<AnalyseFlags>();
    Command& command = listen.addCommand("analyse", "Give the statistics of a test, or of tables of answers",
                                         {"DIR|CSV...", "test"}, [options](const Arguments& inputs, Output output) {
                                             options->inputs = inputs;
                                             runAnalyse(*options, output);
                                         });
    command->alias("analyze");
    command.add("--report", options->report, {"FILE", "report.html"}, "Also write a web page with plots");
    command.add("--plot", options->plot, {"FILE", "plot.svg"}, "Also write the overall result as a figure, in SVG");
    command.add("--csv", options->table, {"FILE", "table.csv"}, "Also write a table with a row for each answer");
    command.add("--levels", options->levels, {"FILE", "levels.csv"},
                "Also write a matching test's equal-loudness levels, as CSV");
    command.add("--columns", options->columns, {"KIND=HEADING,...", "listener=Subject,score=MOS"},
                "Name a table's columns for listener, trial, condition and score");
    command.add("--reference", options->reference, {"CONDITION", "orig"}, "Name the hidden reference");
    command.add("--anchor", options->anchors, {"CONDITION", "noisy"}, "Name an anchor, which should be rated low");
    command.add("--mid-anchor", options->midAnchors, {"CONDITION", "lp7"}, "Name the mid-range anchor of BS.1534");
    command.add("--exclude-trial", options->excludedTrials, {"TRIAL", "training"}, "Leave a trial out");
    auto* rules = command.add(
        "--screening", options->screening, {"RULE,...", "reference,mid_anchor"},
        "The rules that exclude listeners: reference, mid_anchor, anchor, correlation, discrimination, attention");
    command->add_flag("--no-screening", options->keepsAll, "Exclude no listener")->excludes(rules);
    command.addForce(options->overwrite);
    command.addJson();
}

} // namespace

void addListeningCommands(Command& program) {
    Command& listen = program.addFamily("listen", "Make, run and analyse a listening test");
    addMake(listen);
    addServe(listen);
    addAnalyse(listen);
}

} // namespace poise::cli
