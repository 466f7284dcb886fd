#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "engine/io/file.h"
#include "engine/support/errors.h"

int main(int argc, char** argv) {
    using namespace poise;
    constexpr int badInput = 1;
    constexpr int badUsage = 2;
    try {
        raiseOpenFileLimit();
        cli::runCommandLine(argc, argv);
        if (std::fflush(stdout) != 0) throw InputError(systemCause("cannot write to standard output"));
        return 0;
    } catch (const UsageError& error) {
        cli::printError(error.what());
        return badUsage;
    } catch (const std::exception& error) {
        cli::printError(error.what());
        return badInput;
    }
}
