#include "app/cli/mix_report.h"
#include "app/cli/options.h"
#include "app/cli/terminal_job.h"
#include "engine/job/mix_job.h"
#include "engine/results/mix_json.h"

#include <fmt/format.h>

namespace poise::cli {
namespace {

/// Whoever writes "Kick=+2" in a band's mix most likely wants 2 dB more, and gets about 10.
void warnOfSignedTargets(std::span<const std::string> targets, const Session& session, Warnings& warnings) {
    if (session.mixTemplate.sections.empty() || session.mode == MixMode::speech) return;
    for (const std::string& target : targets)
        if (plainTyping(splitAssignment(target, "--target WHO=LU").second).starts_with('+'))
            warnings.emplace_back(fmt::format("the target {} is a loudness, and not a change", target),
                                  fmt::format("to turn it up by that much, use --nudge {}", target));
}

} // namespace

void runMix(const MixFlags& flags, Output output) {
    TerminalJob job(flags.song.threads);
    const FinishedMix done = runMixJob(parseMixFlags(flags), deliveryOf(flags), job);
    warnOfSignedTargets(flags.mixing.targets, done.mix.session, job.warnings);
    job.finish();
    if (output == Output::json)
        printJson(mixJson(done.mix.session, done.delivery, done.mix.result, job.warnings));
    else
        printMixTable(done.mix.session, done.delivery, done.mix.result);
}

} // namespace poise::cli
