#include "engine/public/poise/mix.h"

#include "engine/demo/demo_song.h"
#include "engine/job/job.h"
#include "engine/job/mix_job.h"
#include "engine/support/errors.h"

namespace poise {
namespace {

MixOptions optionsOf(const MixSettings& settings) {
    MixOptions options{.roles = {settings.roles.begin(), settings.roles.end()},
                       .targetsLu = {settings.targetsLu.begin(), settings.targetsLu.end()},
                       .panning = settings.autoPan ? Panning::automatic : Panning::asInSession,
                       .pans = {settings.pans.begin(), settings.pans.end()},
                       .amount = settings.amount,
                       .loudnessLufs = settings.loudnessLufs,
                       .autoAmount = settings.autoAmount,
                       .keepsMaster = settings.keepMaster,
                       .finish = settings.finish,
                       .align = settings.align,
                       .highPass = settings.highPass,
                       .limit = settings.limit,
                       .duckDb = settings.duckDb,
                       .mono = settings.mono,
                       .tags = {settings.title, settings.artist},
                       .fadersDb = {settings.fadersDb.begin(), settings.fadersDb.end()},
                       .muted = settings.muted,
                       .inverted = settings.inverted,
                       .delaysMs = {settings.delaysMs.begin(), settings.delaysMs.end()},
                       .nudgesDb = {settings.nudgesDb.begin(), settings.nudgesDb.end()}};
    if (!settings.model.empty()) options.model.model = &parseModel(settings.model);
    if (!settings.mixTemplate.empty()) options.mixTemplate = loadTemplate(settings.mixTemplate);
    if (!settings.mode.empty()) options.mode = mixModes.parse(settings.mode);
    return options;
}

} // namespace

MixSummary mixSong(const std::vector<std::filesystem::path>& inputs, const std::filesystem::path& output,
                   const MixSettings& settings) {
    if (output.empty()) throw UsageError("the output needs a name");
    const Delivery delivery{.mix = output,
                            .stemsFolder = settings.stemsFolder,
                            .session = settings.sessionToSave,
                            .report = settings.report,
                            .groupStemsFolder = settings.groupStemsFolder,
                            .exports = settings.exports,
                            .inputs = inputs,
                            .overwrite = settings.force ? Overwrite::forced : Overwrite::whatIsSafe};
    Job job(settings.threads, settings.onProgress);
    const SolvedMix mix = runMixJob(optionsOf(settings), delivery, job).mix;
    const MixResult& result = mix.result;

    MixSummary summary{{},
                       result.master.gainDb,
                       result.master.integratedLufs,
                       result.master.truePeakDbtp,
                       withAdvice(job.warnings),
                       result.master.limiting.value_or(Limiting{}).mostDb};
    if (const auto shortfall = shortfallOf(mix.session, result.master)) summary.shortfall = shortfall->withAdvice();
    for (std::size_t i = 0; i < mix.session.tracks.size(); ++i) {
        const Track& track = mix.session.tracks[i];
        const Processing& processing = track.processing;
        const TrackBalance& balance = result.balance[i];
        summary.tracks.push_back({track.name, track.role->name, result.travels[i].meanDb, track.pan, balance.target.lu,
                                  balance.achievedLu, track.isFollowing() ? track.follows : std::vector<std::string>(),
                                  processing.alignment.inverted, processing.alignment.delayMs,
                                  processing.highPassHz == 0.0 ? std::nullopt : std::optional(processing.highPassHz)});
    }
    return summary;
}

void writeDemoSong(const std::filesystem::path& folder) {
    demo::writeSong(folder);
}

} // namespace poise
