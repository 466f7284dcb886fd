// The program poise. It links no audio drivers, so it starts quickly and builds without them.

#include "app/cli/commands.h"
#include "engine/support/errors.h"
#include "engine/support/system.h"

#include <unistd.h>

int main(int argc, char** argv) {
    using namespace poise;
    return cli::runProgram(argc, argv, [argv](const cli::LiveFlags&, cli::Output) {
        const auto program = os::programPath().replace_filename("poise-live");
        ::execv(program.c_str(), argv);
        throw InputError(program,
                         systemCause("cannot start it") + "; build it with ./run live, in a checkout of Poise");
    });
}
