#include "app/cli/console.h"
#include "app/cli/mix_job.h"
#include "app/cli/mix_report.h"
#include "app/cli/options.h"
#include "engine/io/decode_once.h"
#include "engine/session/session_file.h"

namespace poise::cli {

MixJob doMixJob(const MixOptions& options, const ProgressListener& listener,
                const std::function<void(const File&)>& checkMix) {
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
    const DecodeOnce decodeOnce;
    Workers workers(options.song.threads);
    Session session = openInputs(options.song, {.guessesRoles = options.mixing.mode != "speech"}, workers, listener,
                                 delivery.warnings);
    const bool saved = isSessionFile(options.song.inputs.front());
    applyMixOptions(options, saved ? Provenance::saved : Provenance::imported, session);

    delivery.title = songNameOf(delivery.inputs, session);
    if (delivery.mix.empty()) delivery.mix = delivery.title + "-mix.wav";
    MixResult result = deliver(session, delivery, workers, listener);
    return {std::move(session), std::move(delivery), std::move(result)};
}

void runMix(const MixOptions& options, Output output) {
    const MixJob job = doMixJob(options, ProgressBar().listener());
    printWarnings(job.result.warnings);
    if (output == Output::json)
        printJson(mixJson(job.session, job.delivery, job.result));
    else
        printMixTable(job.session, job.delivery, job.result);
}

} // namespace poise::cli
