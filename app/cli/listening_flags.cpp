#include "app/cli/command.h"
#include "engine/listening/plans/plan.h"

namespace poise::cli {
namespace {

void addMake(Command& listen) {
    const auto options = std::make_shared<MakeTestFlags>();
    Command& command =
        listen.addCommand("make", "Make a test from songs, from sounds to match, or from a plan",
                          {"SONG...", "song/ -o test"}, [options](const Arguments& inputs, Output output) {
                              options->inputs = inputs;
                              runMakeTest(*options, output);
                          });
    command.add("-o,--output", options->folder, {"DIR", "out"}, "The test's folder")->required();
    command.add("--method", options->method, {"NAME", "adjustment"},
                "rating (default), or to match loudness, adjustment or staircase");
    command.add("--template", options->mixTemplate, {"NAME|FILE", "equal"},
                "The balance that the mixes aim for (default: equal)");
    command.add("--reference", options->reference, {"NAME", "ebu"},
                "Rate against rms, ebu, gm or input, with the low-pass anchors");
    command.add("--question", options->question, {"TEXT", "\"Which do you prefer?\""}, "What the listeners are asked");
    command.add("--start", options->startSeconds, {Unit::seconds, listening::startLimitsSeconds}, {"SECONDS", "0:30"},
                "Where each excerpt starts (default: where most tracks play)");
    command.add("--length", options->seconds, {Unit::seconds, listening::lengthLimitsSeconds}, {"SECONDS", "20"},
                "Its length (default: 20; 10 with a reference; 4 for matching)");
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
    Command& command = listen.addCommand("analyse", "Give the statistics of a test, or of webMUSHRA's results",
                                         {"DIR|CSV", "test"}, [options](const Arguments& input, Output output) {
                                             options->input = input.front();
                                             runAnalyse(*options, output);
                                         });
    command->alias("analyze");
    command.add("--report", options->report, {"FILE", "report.html"}, "Also write a web page with plots");
    command.add("--csv", options->table, {"FILE", "table.csv"}, "Also write a table with a row for each answer");
    command.add("--levels", options->levels, {"FILE", "levels.csv"},
                "Also write a matching test's equal-loudness levels, as CSV");
    command->add_flag("--no-screening", options->keepsAll, "Exclude no listener");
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
