#include "app/cli/command.h"
#include "engine/support/errors.h"

namespace poise::cli {
namespace {

void addSmallCommands(Command& program) {
    program
        .addCommand("roles", "Tell roles from the names of a song's tracks (- reads them, one a line)",
                    {"NAME...", "Kick Bass Vox"}, runRoles)
        .addJson();
    program
        .addCommand("models", "List the loudness models", {},
                    [](const Arguments&, Output output) { runModels(output); })
        .addJson();
    program.addCommand("templates", "List the templates, or print one to copy and edit", {"[NAME]", "band"},
                       [](const Arguments& name, Output) { runTemplates(name.empty() ? "" : name.front()); });
    const auto overwrite = std::make_shared<Overwrite>(Overwrite::whatIsSafe);
    program
        .addCommand("demo", "Synthesise a badly levelled song and mix it (default: in poise-demo)", {"[DIR]", "demo"},
                    [overwrite](const Arguments& folder, Output) {
                        runDemo(folder.empty() ? "poise-demo" : folder.front(), *overwrite);
                    })
        .addForce(*overwrite);
}

} // namespace

Command defineProgram(CLI::App& app, const LiveCommand& runLive) {
    app.name("poise")->description(
        "Poise sets the faders of a multitrack so that each track sits at the right loudness.");
    app.set_version_flag("--version", "poise " POISE_VERSION);
    app.require_subcommand(1);

    Command program(app);
    addMixingCommands(program, runLive);
    addMeterCommands(program);
    addListeningCommands(program);
    addSmallCommands(program);
    return program;
}

void runCommandLine(int argc, const char* const* argv, const LiveCommand& runLive) {
    CLI::App app;
    const Command program = defineProgram(app, runLive);
    Arguments words = program.prepared(Arguments(argv + 1, argv + argc));
    std::ranges::reverse(words); // As CLI11 takes them.
    try {
        app.parse(words);
        program.run();
    } catch (const CLI::Success& helpOrVersion) {
        app.exit(helpOrVersion);
    } catch (const CLI::ParseError& error) {
        throw UsageError(error.what());
    } catch (const UsageError& error) {
        throw UsageError(program.withExample(error.what()));
    }
}

} // namespace poise::cli
