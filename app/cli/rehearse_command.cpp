#include "app/cli/live_session.h"
#include "app/cli/options.h"
#include "app/cli/show_report.h"
#include "app/cli/table.h"
#include "app/cli/terminal_job.h"
#include "engine/job/rehearsal.h"
#include "engine/job/show_options.h"
#include "engine/results/show_json.h"
#include "engine/session/socket_list.h"

#include <fmt/format.h>

namespace poise::cli {
namespace {

bool isRecordedByName(const Session& session, const Recording& recording) {
    return std::ranges::all_of(session.tracks, [&recording](const Track& track) {
        return std::ranges::count(recording.tracks, track.name, &Track::name) > 0;
    });
}

/// The show has a channel for each recorded track, unless the options or a session say what its channels are.
Session openShow(LiveFlags options, Session song, const Recording& recording, bool songIsSaved, Warnings& warnings) {
    if (options.session.empty() && options.inputs.empty() && options.names.empty()) {
        for (const Track& track : recording.tracks) song.track(track.name).channel.inputs = track.channel.inputs;
        applyLiveFlags(options, songIsSaved ? RolesAndTemplate::keep : RolesAndTemplate::suitMode, song, warnings);
        return song;
    }
    if (songIsSaved) throw UsageError("the session has its own tracks, so leave out --inputs and --names");
    if (options.inputs.empty() && options.session.empty()) {
        std::vector<Sockets> all;
        for (const Track& track : recording.tracks) all.push_back(track.channel.inputs);
        if (const std::size_t names = splitAt(",", options.names).size(); names != all.size())
            throw UsageError(fmt::format("the recording has {} tracks, and --names gives {}", all.size(), names));
        options.inputs = poise::inputsText(all);
    }
    const auto recordedNames = [&recording](const Sockets& inputs) {
        std::vector<std::string> names;
        for (const std::size_t input : inputs) names.push_back(recording.on(input) ? recording.on(input)->name : "");
        return names;
    };
    return openLiveSession(options, recordedNames, warnings);
}

void printRehearsalTable(Rehearsal& done, const RehearsalRequest& request) {
    using enum Table::Align;
    Table table({{"In", right},
                 {"Track"},
                 {"Role"},
                 {"Target LU", right},
                 {"Heard at s", right},
                 {"Checked dB", right},
                 {"Lowest dB", right},
                 {"Highest dB", right},
                 {""}});
    Show& show = *done.show;
    for (std::size_t i = 0; i < done.channels.size(); ++i) {
        const Track& track = show.session().tracks[i];
        const Rehearsal::Channel& channel = done.channels[i];
        table.addRow({socketsText(track.channel.inputs), track.name, track.role->name, changeText(show.targetLu(0, i)),
                      channel.heardAtSeconds ? fmt::format("{:.1f}", *channel.heardAtSeconds) : changeText({}),
                      changeText(channel.checkedGainDb), changeText(channel.travel.lowestDb),
                      changeText(channel.travel.highestDb), channelNote(show, i)});
    }
    table.print();
    fmt::print("\nPlayed {:.0f} s, of which {:.0f} s were the sound check.\n", done.seconds,
               std::min(request.checkSeconds, done.seconds));
    if (!show.session().scene.empty()) fmt::print("The scene was \"{}\".\n", printable(show.session().scene));
    if (done.stream && done.stream->integratedLufs && done.stream->truePeakDbtp)
        fmt::print("The stream{} has {:.1f} LUFS, and a true peak of {:.1f} dBTP.\n",
                   request.stream.empty() ? "" : " in " + printable(request.stream.string()),
                   *done.stream->integratedLufs, *done.stream->truePeakDbtp);
}

void printRehearsalJson(Rehearsal& done, const Session& session, double checkSeconds, int sampleRateHz,
                        const Warnings& warnings) {
    const Json run{
        {"sample_rate", sampleRateHz}, {"seconds", jsonLevel(done.seconds)}, {"check_seconds", checkSeconds}};
    Json all = showJson(*done.show, run, withAdvice(warnings));
    for (std::size_t i = 0; i < done.channels.size(); ++i) {
        const Rehearsal::Channel& channel = done.channels[i];
        all["tracks"][i].update({{"heard_at_s", jsonLevel(channel.heardAtSeconds)},
                                 {"checked_gain_db", jsonLevel(channel.checkedGainDb)},
                                 {"lowest_gain_db", channel.travel.lowestDb},
                                 {"highest_gain_db", channel.travel.highestDb}});
    }
    if (done.stream)
        all["stream"].update({{"outputs", session.streamMix.outputs}, // Not those that it was lent.
                              {"integrated_lufs", jsonLevel(done.stream->integratedLufs)},
                              {"true_peak_dbtp", jsonLevel(done.stream->truePeakDbtp)}});
    printJson(all);
}

} // namespace

void runRehearse(const RehearseFlags& flags, Output output) {
    LiveFlags live = flags.live;
    RehearsalRequest request{.checkSeconds = flags.checkSeconds,
                             .mix = flags.output,
                             .stemsFolder = flags.stems,
                             .moves = flags.moves,
                             .session = live.save,
                             .inputs = {live.song.inputs.begin(), live.song.inputs.end()},
                             .overwrite = live.overwrite,
                             .stream = flags.streamFile};
    if (live.seconds) request.seconds = *live.seconds;

    // A session beside other inputs is a show, and they are its recording.
    std::vector<std::filesystem::path> recorded = request.inputs;
    const auto saved = std::ranges::find_if(recorded, isSessionFile);
    const bool songIsSaved = saved != recorded.end() && recorded.size() == 1;
    if (saved != recorded.end() && !songIsSaved) {
        live.session = saved->string();
        recorded.erase(saved);
    }

    TerminalJob job(live.song.threads);
    std::vector<std::string> passedOver;
    for (const auto& [flag, values] : flags.deviceFlags)
        if (!values.empty()) passedOver.push_back(flag);
    if (!passedOver.empty())
        job.warnings.emplace_back(
            fmt::format("a rehearsal has no device, so it passes over {}", fmt::join(passedOver, ", ")));
    // Names alone give the roles, as on a stage.
    Session song = openSong(
        recorded, importOptionsOf(parseSongFlags(live.song, live.mixing), {.guessesRoles = false, .isForStage = true}),
        job);
    const Recording recording = recordingOf(song, job);
    const Session session = openShow(live, std::move(song), recording, songIsSaved, job.warnings);
    request.patchesByName = live.inputs.empty() && live.names.empty() && isRecordedByName(session, recording);
    if (!live.session.empty() && !request.patchesByName && !recording.keepsInputs &&
        recording.tracks.front().source.files() != recording.tracks.back().source.files())
        job.warnings.emplace_back("the recorded tracks are not named as the session's channels, so they are taken as "
                                  "inputs 1, 2 and so on, in the order of their file names");
    job.warnOfAll(warningsAboutShow(session));
    if (live.streamLufs && request.stream.empty() && session.streamMix.outputs.empty())
        job.warnings.emplace_back("this rehearsal has no stream, so --stream-loudness changes nothing in it",
                                  "add --stream FILE or --stream-outputs");

    Rehearsal done = rehearse(session, recording, request, job);
    job.warnOfAll(done.news);
    job.finish();
    if (output == Output::json)
        printRehearsalJson(done, session, request.checkSeconds, recording.sampleRateHz, job.warnings);
    else
        printRehearsalTable(done, request);
}

} // namespace poise::cli
