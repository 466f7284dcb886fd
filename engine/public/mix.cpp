#include "engine/public/poise/mix.h"

#include "engine/demo/demo_song.h"
#include "engine/import/import.h"
#include "engine/job/delivery.h"
#include "engine/job/job.h"
#include "engine/session/session_file.h"
#include "engine/support/errors.h"

namespace poise {
namespace {

void applySettings(const MixSettings& settings, Session& session) {
    if (!settings.model.empty()) session.model.setModel(settings.model);
    if (!settings.mixTemplate.empty()) session.mixTemplate = loadTemplate(settings.mixTemplate);
    session.loudnessLufs = within(settings.loudnessLufs.value_or(session.loudnessLufs),
                                  {Session::lowestLoudnessLufs, 0.0}, "loudnessLufs");
    for (const auto& [track, role] : settings.roles) session.setRole(track, role);
    session.arrange();
    for (const auto& [track, lu] : settings.targetsLu) session.setTarget(track, within(lu, targetLimitsLu, "a target"));
}

} // namespace

MixSummary mixSong(const std::vector<std::filesystem::path>& inputs, const std::filesystem::path& output,
                   const MixSettings& settings) {
    if (inputs.empty()) throw UsageError("there are no inputs");
    Delivery delivery{.mix = output,
                      .stemsFolder = settings.stemsFolder,
                      .session = settings.sessionToSave,
                      .report = settings.report,
                      .exports = settings.exports,
                      .panning = settings.autoPan ? Panning::automatic : Panning::asInSession,
                      .inputs = inputs,
                      .overwrite = settings.force ? Overwrite::forced : Overwrite::whatIsSafe};
    Job job(settings.threads, settings.onProgress);
    Session session = openSong(inputs, {}, job);
    applySettings(settings, session);
    delivery.title = songNameOf(inputs, session);
    const SolvedMix mix = deliver(session, delivery, job);
    const MixResult& result = mix.result;

    MixSummary summary{
        {}, result.master.gainDb, result.master.integratedLufs, result.master.truePeakDbtp, withAdvice(job.warnings)};
    for (std::size_t i = 0; i < mix.session.tracks.size(); ++i) {
        const Track& track = mix.session.tracks[i];
        const TrackBalance& balance = result.balance[i];
        summary.tracks.push_back(
            {track.name, track.role->name, result.travels[i].meanDb, track.pan, balance.target.lu, balance.achievedLu});
    }
    return summary;
}

void writeDemoSong(const std::filesystem::path& folder) {
    demo::writeSong(folder);
}

} // namespace poise
