#include "app/cli/mix_report.h"

#include "app/cli/console.h"
#include "app/cli/table.h"
#include "engine/io/lossy_writer.h"
#include "engine/render/finish_text.h"
#include "engine/session/mixer_state.h"

#include <fmt/format.h>

#include <cmath>

namespace poise::cli {
namespace {

int writtenRateHz(const Delivery& delivery, const MixResult& result) {
    return isLossyName(delivery.mix) ? lossyRateHz(delivery.mix, result.song.sampleRateHz) : result.song.sampleRateHz;
}

std::string stateOf(const Session& session, const Track& track, const TrackBalance& balance) {
    if (track.isFollowing()) return fmt::format("follows {}", fmt::join(track.follows, ", "));
    if (balance.silent()) return "silent";
    if (track.locked) return track.name == session.focus ? "locked, in focus" : "locked";
    if (!balance.targetMet) return balance.achievedLu ? "target out of reach" : "cannot be heard";
    if (track.name == session.focus) return "in focus";
    if (balance.target.heldBackForBleed) return "held back: mostly bleed";
    if (session.mode == MixMode::speech && track.role->isMusic() && session.duckDb > 0.0)
        return fmt::format("ducked by {:g} dB under talk", session.duckDb);
    if (track.targetLu) return "your target";
    if (session.groupTargetsLu.contains(track.role->group)) return "your group target";
    if (track.processing.delimiter) return "de-limited";
    if (track.source.startSeconds() > 0.0) return fmt::format("starts at {:.2f} s", track.source.startSeconds());
    const Clip& first = track.source.clips.front();
    if (first.speaker) return "surround channels joined";
    if (track.source.clips.size() > 1) return fmt::format("{} parts joined", track.source.clips.size());
    if (first.files.size() == 2) return "left and right files joined";
    return balance.target.isOrnament && track.role->group != Group::fx ? "ornament" : "";
}

std::string noteOn(const Session& session, const Track& track, const ChannelStrip& strip, const TrackBalance& balance) {
    if (strip.muted) return track.muted ? "muted" : "muted with its source";
    std::string state = stateOf(session, track, balance);
    if (track.nudgeDb == 0.0) return state;
    return fmt::format("{}{}nudged {}", state, state.empty() ? "" : "; ", changeText(track.nudgeDb));
}

/// The name of a return's source, or a list if it has several.
Json followsOf(const Track& track) {
    if (!track.isFollowing()) return nullptr;
    return track.follows.size() == 1 ? Json(track.follows.front()) : Json(track.follows);
}

/// Such as "44.1 kHz, 24-bit".
std::string formatText(const Session& session, const Delivery& delivery, const MixResult& result) {
    std::string rate = fmt::format("{} kHz", writtenRateHz(delivery, result) / 1000.0);
    if (session.mono) rate += ", mono";
    if (isLossyName(delivery.mix)) return rate;
    return fmt::format("{}, {}{}", rate, bitsName(session.samples),
                       session.samples == PcmFormat::float32 ? "" : "-bit");
}

std::string masterText(const Session& session, const Master& master) {
    const std::string peak = levelText(master.truePeakDbtp);
    const std::string start = fmt::format("Master {} dB", changeText(master.gainDb));
    if (master.setBy == MasterLimit::silence) return start + ": the mix is silent.";
    if (!master.integratedLufs)
        return fmt::format("{}: peaks at {} dBTP, and is too short to have a loudness.", start, peak);

    const std::string levels = fmt::format("{}: {} LUFS{}, peaks at {} dBTP", start, levelText(master.integratedLufs),
                                           session.mono ? " on two loudspeakers" : "", peak);
    if (master.setBy == MasterLimit::fullMix) return levels + ". That is the master gain of the full mix.";
    const auto shortfall = shortfallOf(session, master);
    return shortfall ? fmt::format("{}.\nNote that {}.", levels, shortfall->withAdvice()) : levels + '.';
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

void printMixTable(const Session& session, const Delivery& delivery, const MixResult& result) {
    using enum Table::Align;
    Table table({{"Track"},
                 {"Role"},
                 {"Gain dB", right},
                 {"Lowest", right},
                 {"Highest", right},
                 {"Pan", right},
                 {"Alignment"},
                 {"High-pass Hz", right},
                 {"Target LU", right},
                 {"Achieved LU", right},
                 {""}});
    const MixerState mixer = mixerStateOf(session);
    for (std::size_t i = 0; i < session.tracks.size(); ++i) {
        const Track& track = session.tracks[i];
        const TrackBalance& balance = result.balance[i];
        const FaderTravel& travel = result.travels[i];
        const bool rides = session.mode != MixMode::fixed;
        const Processing& processing = track.processing;
        table.addRow({track.name, track.role->name + (track.roleIsGuess ? " (guess)" : ""), changeText(travel.meanDb),
                      rides ? changeText(travel.lowestDb) : "", rides ? changeText(travel.highestDb) : "",
                      panText(mixer.strips[i].pan), alignmentText(processing.alignment),
                      processing.highPassHz == 0.0 ? "" : fmt::format("{:g}", processing.highPassHz),
                      changeText(balance.target.lu), changeText(balance.achievedLu),
                      noteOn(session, track, mixer.strips[i], balance)});
    }
    table.print();

    const auto seconds = std::lround(static_cast<double>(result.song.samples) / result.song.sampleRateHz);
    fmt::print("\n{}\n", masterText(session, result.master));
    if (result.master.limiting) fmt::print("{}\n", limiterText(*result.master.limiting));
    fmt::print("Wrote {} ({}:{:02}, {}, {} template, {} model)\n", printable(delivery.mix.string()), seconds / 60,
               seconds % 60, formatText(session, delivery, result), printable(session.mixTemplate.name),
               session.model.info->name);
    const auto tell = [](std::string_view what, const std::filesystem::path& path) {
        if (!path.empty()) fmt::print("{} {}\n", what, printable(path.string()));
    };
    tell("Wrote the stems to", stemsFolderOf(delivery));
    tell("Wrote the group stems to", delivery.groupStemsFolder);
    tell("Wrote the fader moves to", delivery.moves);
    for (const auto& path : delivery.exports) tell("Exported", path);
    tell("Wrote the report to", delivery.report);
    tell("Saved the session as", delivery.session);
}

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
             {"hints", hintNames(result.evennessOf(i))}});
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

} // namespace poise::cli
