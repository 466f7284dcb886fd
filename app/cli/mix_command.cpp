#include "app/cli/mix_job.h"
#include "app/cli/mix_report.h"
#include "app/cli/options.h"
#include "app/cli/terminal_job.h"
#include "engine/session/session_file.h"

namespace poise::cli {

MixJob doMixJob(const MixOptions& options, JobContext& job, const std::function<void(const File&)>& checkMix) {
    Delivery delivery{.mix = options.output,
                      .stemsFolder = options.stems,
                      .session = options.save,
                      .moves = options.moves,
                      .report = options.report,
                      .exports = {options.exports.begin(), options.exports.end()},
                      .panning = parsePanning(options.mixing.pan),
                      .inputs = {options.song.inputs.begin(), options.song.inputs.end()},
                      .overwrite = options.overwrite,
                      .mixKind = options.output.empty() ? OutputKind::namedByPoise : OutputKind::mix,
                      .checkMix = checkMix};
    Session session = openInputs(options.song, {.guessesRoles = options.mixing.mode != "speech"}, job);
    const bool saved = isSessionFile(options.song.inputs.front());
    applyMixOptions(options, saved ? Provenance::saved : Provenance::imported, session);

    delivery.title = songNameOf(delivery.inputs, session);
    if (delivery.mix.empty()) delivery.mix = delivery.title + "-mix.wav";
    SolvedMix mix = deliver(std::move(session), delivery, job);
    return {std::move(mix.session), std::move(delivery), std::move(mix.result)};
}

void runMix(const MixOptions& options, Output output) {
    TerminalJob job(options.song.threads);
    const MixJob done = doMixJob(options, job);
    job.finish();
    if (output == Output::json)
        printJson(mixJson(done.session, done.delivery, done.result, job.warnings));
    else
        printMixTable(done.session, done.delivery, done.result);
}

} // namespace poise::cli
