#include "engine/job/mix_files.h"

#include "engine/io/lossy_writer.h"
#include "engine/render/fader_moves.h"
#include "engine/render/render.h"
#include "models/energy/programme_meter.h"

#include <fmt/format.h>

namespace poise {
namespace {

OutputFormat formatOf(const SolvedMix& solved, Origin origin) {
    const SongFeatures& song = solved.result.song;
    OutputFormat format{song.sampleRateHz, solved.session.mono ? 1U : 2U, solved.session.samples, origin, song.samples};
    if (origin == Origin::poiseMix) format.tags = solved.session.tags;
    return format;
}

PendingMix writeFromSpool(const SolvedMix& solved, const MixPaths& paths, JobContext& job) {
    PendingMix files{
        solved.spool->write(paths.mix, formatOf(solved, Origin::poiseMix), solved.result.masterCurve(), job.listener)};
    if (!paths.encoded.empty())
        files.encoded.emplace(
            lossyFile(paths.encoded, openAudio(files.audio.reopen(paths.encoded)), solved.session.tags, job.listener));
    return files;
}

/// As it is heard on two loudspeakers.
ProgrammeReading meterFile(const File& file, const ProgressListener& listener) {
    const auto reader = openAudio(file);
    constexpr std::size_t step = 16384;
    AudioBuffer audio(reader->info().channels(), step);
    const std::array<const float*, 2> sides{audio.channels().front(), audio.channels().back()};
    ProgrammeMeter meter(reader->info().sampleRateHz, defaultLayout(2));
    Progress progress(listener, "Checking", reader->info().frames);
    while (const std::size_t frames = reader->read(audio.channels(), step)) {
        meter.process({sides, frames});
        progress.advance(frames);
    }
    return meter.reading();
}

PendingMix encodeUnderCeiling(SolvedMix& solved, const MixPaths& paths, JobContext& job) {
    constexpr int mostEncodings = 4;
    constexpr double closeEnoughLu = 0.15;
    const double ceilingDbtp = solved.session.ceilingDbtp();
    Master& master = solved.result.master;
    for (int encodings = 1;; ++encodings) {
        PendingMix files = writeFromSpool(solved, paths, job);
        const ProgrammeReading heard = meterFile(files.encoded->reopen(paths.encoded), job.listener);
        if (!heard.integratedLufs || !master.integratedLufs) return files;

        const bool isOver = *heard.truePeakDbtp > ceilingDbtp - meterMarginDb / 2.0;
        const bool isOff = master.setBy == MasterLimit::loudness &&
                           std::abs(*heard.integratedLufs - solved.session.loudnessLufs) > closeEnoughLu;
        if ((isOver || isOff) && encodings < mostEncodings) {
            // The next encoding will peak a little otherwise, so it gets more room than this one would have needed.
            const Destination next{paths.mix,
                                   std::max(0.0, *heard.truePeakDbtp - *master.truePeakDbtp) + 0.15 * encodings,
                                   *master.integratedLufs - *heard.integratedLufs};
            JobContext toldAlready = job.withOwnWarnings();
            solved.spool = masterMix(solved.session, solved.result, next, toldAlready, std::move(solved.spool));
            continue;
        }
        master.integratedLufs = heard.integratedLufs;
        master.truePeakDbtp = heard.truePeakDbtp;
        if (*heard.truePeakDbtp > ceilingDbtp)
            job.warnings.emplace_back(
                fmt::format("the encoder takes the mix {:.1f} dB over its ceiling", *heard.truePeakDbtp - ceilingDbtp),
                "ask for less with --loudness, or write a .flac file");
        return files;
    }
}

} // namespace

PendingMix writeMix(SolvedMix& solved, const MixPaths& paths, JobContext& job, SpoolAfterwards spool) {
    const bool checksCodec = !paths.encoded.empty() && solved.session.finishing.limits;
    PendingMix files = checksCodec ? encodeUnderCeiling(solved, paths, job) : writeFromSpool(solved, paths, job);
    if (spool == SpoolAfterwards::freed) solved.spool.reset();

    const Renderer renderer(solved.session, solved.result, job);
    files.others = writeStems(paths.stems, formatOf(solved, Origin::poiseStem),
                              std::bind_front(&Renderer::renderStems, &renderer), job.warnings);
    if (!paths.moves.empty()) files.others.push_back(movesFile(paths.moves, solved.session.tracks, solved.result));
    return files;
}

} // namespace poise
