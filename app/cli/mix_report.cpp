#include "app/cli/mix_report.h"

#include "app/cli/console.h"
#include "app/cli/table.h"
#include "engine/balance/gains.h"
#include "engine/export/project_copy.h"
#include "engine/io/lossy_writer.h"
#include "engine/render/finish_text.h"
#include "engine/session/mixer_state.h"

#include <fmt/format.h>

#include <cmath>

namespace poise::cli {
namespace {

/// How Poise has put the track together from its files.
std::string joiningOf(const TrackSource& source) {
    if (source.startSeconds() > 0.0) return fmt::format("starts at {:.2f} s", source.startSeconds());
    const Clip& first = source.clips.front();
    if (first.speaker) return "surround channels joined";
    if (source.clips.size() > 1) return fmt::format("{} parts joined", source.clips.size());
    return first.files.size() == 2 ? "left and right files joined" : "";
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
    if (std::string joining = track.inProject ? "" : joiningOf(track.source); !joining.empty()) return joining;
    return balance.target.isOrnament && track.role->group != Group::fx ? "ornament" : "";
}

std::string noteOn(const Session& session, const Track& track, const ChannelStrip& strip, const TrackBalance& balance) {
    if (strip.muted) return track.muted ? "muted" : "muted with its source";
    std::vector<std::string> notes{stateOf(session, track, balance)};
    if (track.nudgeDb != 0.0) notes.push_back("nudged " + changeText(track.nudgeDb));
    if (track.isUncertain()) notes.emplace_back("uncertain");
    std::erase(notes, "");
    return fmt::format("{}", fmt::join(notes, "; "));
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

} // namespace

void printMixTable(const Session& session, const Delivery& delivery, const MixResult& result) {
    using enum Table::Align;
    Table table({{"Track"},
                 {"Role"},
                 {"Gain dB", right},
                 {"Change dB", right},
                 {"Lowest", right},
                 {"Highest", right},
                 {"Pan", right},
                 {"Alignment"},
                 {"High-pass Hz", right},
                 {"Target LU", right},
                 {"Achieved LU", right},
                 {""}});
    const MixerState mixer = mixerStateOf(session);
    const double toProjectLevelDb = gainToProjectLevelDb(session, result.song);
    for (std::size_t i = 0; i < session.tracks.size(); ++i) {
        const Track& track = session.tracks[i];
        const TrackBalance& balance = result.balance[i];
        const FaderTravel& travel = result.travels[i];
        const bool rides = session.mode != MixMode::fixed;
        const Processing& processing = track.processing;
        const std::string change = track.inProject && !balance.silent()
                                       ? changeText(travel.meanDb + toProjectLevelDb - track.originalGainDb())
                                       : "";
        table.addRow({track.name, track.role->name + (track.roleIsGuess ? " (guess)" : ""), changeText(travel.meanDb),
                      change, rides ? changeText(travel.lowestDb) : "", rides ? changeText(travel.highestDb) : "",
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
    for (const auto& path : delivery.exports) {
        tell("Exported", path);
        if (projectFormatOf(path) == ProjectFormat::ardour && !isProjectCopy(path, session))
            fmt::print("To hear it in Ardour 7, connect the master's outputs to your sound card.\n");
    }
    tell("Wrote the report to", delivery.report);
    tell("Saved the session as", delivery.session);
}

} // namespace poise::cli
