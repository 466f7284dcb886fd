#include "engine/results/mix_json.h"

#include "engine/session/mixer_state.h"

#include <cmath>

namespace poise {
namespace {

/// The name of a return's source, or a list if it has several.
Json followsOf(const Track& track) {
    if (!track.isFollowing()) return nullptr;
    return track.follows.size() == 1 ? Json(track.follows.front()) : Json(track.follows);
}

Json limiterJson(const std::optional<Limiting>& limiting) {
    if (!limiting) return nullptr;
    return {{"max_reduction_db", jsonLevel(limiting->mostDb)},
            {"mean_reduction_db", jsonLevel(limiting->meanDb)},
            {"times", limiting->times},
            {"active_percent", jsonLevel(100.0 * limiting->share)}};
}

std::string_view limitName(MasterLimit limit) {
    switch (limit) {
    case MasterLimit::loudness: return "loudness";
    case MasterLimit::truePeak: return "true_peak";
    case MasterLimit::fullMix: return "full_mix";
    default: return "silence";
    }
}

Json filesOf(const Track& track) {
    Json files = Json::array();
    for (const auto& file : track.source.files()) files.push_back(file.string());
    return files;
}

} // namespace

Json mixJson(const Session& session, const Delivery& delivery, const MixResult& result, const Warnings& warnings) {
    const MixerState mixer = mixerStateOf(session);
    Json tracks = Json::array();
    for (std::size_t i = 0; i < session.tracks.size(); ++i) {
        const Track& track = session.tracks[i];
        const TrackBalance& balance = result.balance[i];
        const FaderTravel& travel = result.travels[i];
        const FilePart& part = track.source.clips.front().part;
        tracks.push_back(
            {{"name", track.name},
             {"files", filesOf(track)},
             {"file_channels", part.channels.empty() ? Json() : Json(part.channels)},
             {"file_stream", part.stream == 0 ? Json() : Json(part.stream)},
             {"start_s", track.source.startSeconds()},
             {"channels", result.song.tracks[i].channels},
             {"role", track.role->name},
             {"role_guessed", track.roleIsGuess},
             {"group", groupName(track.role->group)},
             {"silent", balance.silent()},
             {"muted", mixer.strips[i].muted},
             {"locked", track.locked},
             {"delimited", track.processing.delimiter.has_value()},
             {"gain_db", travel.meanDb},
             {"nudge_db", track.nudgeDb},
             {"lowest_gain_db", travel.lowestDb},
             {"highest_gain_db", travel.highestDb},
             {"pan", mixer.strips[i].pan},
             {"inverted", track.processing.alignment.inverted},
             {"delay_ms", track.processing.alignment.delayMs},
             {"high_pass_hz", track.processing.highPassHz == 0.0 ? Json() : Json(track.processing.highPassHz)},
             {"target_lu", jsonLevel(balance.target.lu)},
             {"achieved_lu", jsonLevel(balance.achievedLu)},
             {"target_met", balance.targetMet},
             {"held_back_for_bleed", balance.target.heldBackForBleed},
             {"ornament", balance.target.isOrnament},
             {"follows", followsOf(track)},
             {"hints", hintNames(result.evennessOf(i))},
             {"uncertain", track.isUncertain()},
             {"unheard", track.unheard()}});
    }
    Json leftOut = Json::array();
    for (const Track& track : session.leftOut)
        leftOut.push_back(
            {{"name", track.name}, {"files", filesOf(track)}, {"role", track.role->name}, {"sum_of", track.sumOf}});

    const int rateHz = writtenRateHz(delivery, result);
    const auto shortfall = shortfallOf(session, result.master);
    return {{"mode", mixModes.nameOf(session.mode)},
            {"model", session.model.info->name},
            {"template", session.mixTemplate.name},
            {"tracks", tracks},
            {"left_out", leftOut},
            {"left_alone", leftAloneJson(session)},
            {"master_gain_db", result.master.gainDb},
            {"master_set_by", limitName(result.master.setBy)},
            {"shortfall", shortfall ? Json(shortfall->withAdvice()) : Json()},
            {"limiter", limiterJson(result.master.limiting)},
            {"mix",
             {{"path", delivery.mix.string()},
              {"sample_rate", rateHz},
              {"channels", session.mono ? 1 : 2},
              {"frames", std::llround(static_cast<double>(result.song.samples) * rateHz / result.song.sampleRateHz)},
              {"integrated_lufs", jsonLevel(result.master.integratedLufs)},
              {"true_peak_dbtp", jsonLevel(result.master.truePeakDbtp)}}},
            {"warnings", withAdvice(warnings)}};
}

} // namespace poise
