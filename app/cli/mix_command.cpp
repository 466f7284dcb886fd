#include "app/cli/mix_report.h"
#include "app/cli/options.h"
#include "app/cli/terminal_job.h"
#include "engine/job/mix_job.h"

namespace poise::cli {

void runMix(const MixFlags& flags, Output output) {
    TerminalJob job(flags.song.threads);
    const FinishedMix done = runMixJob(parseMixFlags(flags), deliveryOf(flags), job);
    job.finish();
    if (output == Output::json)
        printJson(mixJson(done.mix.session, done.delivery, done.mix.result, job.warnings));
    else
        printMixTable(done.mix.session, done.delivery, done.mix.result);
}

} // namespace poise::cli
