// The program poise-live: poise with audio devices. `poise live` starts it.

#include "app/live/live_run.h"
#include "app/live/report.h"
#include "app/live/signals.h"

namespace poise::cli {
namespace {

void runLive(const LiveFlags& options, Output output) {
    const AudioSystem audio;
    if (options.listDevices) return printDevices(AudioSystem::devices(), output);
    noteStopRequests();
    LiveRun(options, output).run();
}

} // namespace
} // namespace poise::cli

int main(int argc, char** argv) {
    return poise::cli::runProgram(argc, argv, poise::cli::runLive);
}
