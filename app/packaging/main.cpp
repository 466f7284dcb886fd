// Run by the build: writes the man page and the completions into the current folder.

#include "app/cli/console.h"
#include "app/packaging/describe.h"
#include "engine/io/text/text_file.h"

int main() try {
    using namespace poise;
    CLI::App app;
    const cli::Command program = cli::defineProgram(app, {});
    textFile("poise.1", packaging::manPage(program)).commit();
    textFile("poise.bash", packaging::bashCompletion(program)).commit();
    textFile("_poise", packaging::zshCompletion(program)).commit();
    textFile("poise.fish", packaging::fishCompletion(program)).commit();
} catch (const std::exception& error) {
    poise::cli::printNote(error.what());
    return 1;
}
