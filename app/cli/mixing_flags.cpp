#include "app/cli/command.h"
#include "app/cli/console.h"
#include "app/cli/options.h"
#include "engine/io/container.h"
#include "engine/job/rehearsal.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise::cli {
namespace {

constexpr Quantity mixLoudness{Unit::lufs, {Session::lowestLoudnessLufs, 0.0}};
constexpr Quantity showTime{Unit::seconds, {0.0, 1e7}};

void addRoleAndModel(Command& command, SongFlags& options) {
    command.add("--role", options.roles, {"TRACK=ROLE", "Vox=lead_vocal"},
                "Say what a track is; the role unused leaves it out");
    addModelFlags(command, options.model);
}

void addImportFlags(Command& command, SongFlags& options) {
    command.add("--multichannel", options.multichannel, {"auto|split|fold", "split"},
                "Make a track of each channel of a file, or fold them to stereo");
    command.add("--parts", options.parts, {"auto|join|apart", "join"},
                "Put numbered files end to end as one recording, or keep them as tracks");
    command->add_flag("--timestamps", options.timeStamps, "Place each file in time by its Broadcast WAV time stamp");
    command.addThreads(options.threads);
}

void addMixingFlags(Command& command, MixingFlags& options) {
    command.add("--template", options.mixTemplate, {"NAME|FILE", "equal"},
                "The balance to aim for (default: band); see poise templates");
    command.add("--pan", options.pans, {"centre|auto|WHO=PAN", "Gtr=L40"},
                "Keep tracks in the centre (default), spread them, or place some, as in Gtr=L40");
    command.add("--preset", options.preset, {"default|thesis|thesis-feedforward", "thesis"}, "How faders are ridden");
    command.add("--range", options.rangeDb, {Unit::db, rangeLimitsDb}, {"DB", "6"},
                "How far a fader may ride either way (default: 12, but less upwards on a stage)");
    command.add("--speed", options.speedDbPerSecond, {Unit::dbPerSecond, speedLimitsDbPerSecond}, {"DB", "4"},
                "The most that a fader moves in a second (default: 4)");
    command
        .add("--ceiling", options.ceilingDbfs, {Unit::dbfs, ceilingLimitsDbfs}, {"DBFS", "-1"},
             "No peak of a ridden or limited mix passes this (default: -1)")
        ->each([&options](const std::string& text) {
            options.ceilingIsInDbtp = asciiLower(plainTyping(text)).ends_with("tp");
        });
    command->add_flag("--look-ahead", options.lookAhead, "Limit true peaks too, for 2 ms of latency");
}

void addTrackTargets(Command& command, MixingFlags& options) {
    command.add("--target", options.targets, {"WHO=LU", "Vox=-3"},
                "Set the target of a track or a group, on the scale that the table shows");
    command.add("--weight", options.weights, {"TRACK=DB", "Host=3"}, "Favour a talker over the others, from -12 to 12");
    command.add("--chair", options.chair, {"TRACK", "Host"}, "Turn the other talkers down while this one speaks");
    command.add("--soloist", options.soloists, {"WHO", "Gtr"},
                "Let a player be louder than usual, even while somebody sings");
    command.add("--max-boost", options.mostBoosts, {"WHO=DB", "Vox=3"}, "How far these faders may ride up");
    command.add("--max-cut", options.mostCuts, {"WHO=DB", "Vox=6"}, "How far these faders may ride down");
}

void addFinishFlags(Command& command, MixFlags& options) {
    command->add_flag_callback(
        "--finish", [&options] { options.finish = true; },
        "Make the mix ready to send: --align, --high-pass and --limit");
    command
        ->add_flag_callback(
            "--no-finish", [&options] { options.finish = false; }, "Turn off the steps that a session has saved")
        ->excludes("--finish");
    command->add_flag("--align", options.align, "Match the polarity and timing of tracks that hear one source");
    command->add_flag("--high-pass", options.highPass, "Filter out what lies below each instrument's range");
    command->add_flag("--limit", options.limit, "Limit the peaks that would keep the mix short of --loudness");
    command.add("--duck", options.duckDb, {Unit::db, Session::duckLimitsDb}, {"DB", "12"},
                "In speech mode, how far music goes down under talk (default: 18); 0 for not at all");
    command->add_flag("--mono", options.mono, "Write one channel, metered as it is heard on two loudspeakers");
    command.add("--artist", options.artist, {"TEXT", "The Band"}, "The artist that a player shows for the mix");
}

/// Those that suit any song.
void addGeneralMixFlags(Command& command, MixFlags& options) {
    addFinishFlags(command, options);
    command.add("--mode", options.mixing.mode, {"static|ride|speech", "speech"},
                "Fix the faders (default), ride them, or share gain among talkers");
    addMixingFlags(command, options.mixing);
    command
        .add("--amount", options.amount, {"0..1|auto", "50%"},
             "Move only part of the way from the levels as they came, or only what is unusual")
        ->transform(plainAmount);
    command.add("--nudge", options.nudges, {"WHO=DB", "drums=+2"},
                "Move the faders of a track, role, group or pattern, after solving");
    command.add("--mute", options.muted, {"WHO", "Vox"}, "Silence some tracks, and move no other fader");
    command->add_flag("--keep-master", options.keepsMaster, "Keep the master gain that the mix has with nothing muted");
    command.add("--loudness", options.loudnessLufs, mixLoudness, {"LUFS", "-14"},
                "The mix's loudness (default: -16); without --limit, as far as its peaks allow");
    command.add("--bits", options.bits, {"16|24|float", "16"}, "The sample format (default: 24); 16 is dithered");
    command->add_flag("--rebalance", options.rebalance, "Solve a session's gains afresh, as after a new take");
}

void addMixFlags(Command& command, MixFlags& options) {
    command.add("-o,--output", options.output, {"FILE", "out.wav"},
                "The mix, as .wav, .flac, .mp3 or .opus (default: SONG-mix.wav, here)");
    addGeneralMixFlags(command, options);
    addTrackTargets(command, options.mixing);
    command.add("--unmute", options.unmuted, {"WHO", "Vox"}, "Undo a session's mutes, or make an exception to --mute");
    command.add("--fader", options.faders, {"WHO=DB", "Bass=-6"}, "Set a track's gain, and lock it there");
    command.add("--invert", options.inverted, {"WHO", "Snare"}, "Invert the polarity of some tracks");
    command.add("--delay", options.delays, {"WHO=MS", "Bass=4.4"}, "Move some tracks later, or earlier if below zero");
    command.add("--title", options.title, {"TEXT", "Episode 1"}, "The title that a player shows for the mix");
    command.add("--focus", options.focus, {"TRACK", "Vox"}, "Give a track back the loudness that the others mask");
    command.add("--delimit", options.delimited, {"TRACK", "Bass"},
                "Give a squashed track its peaks back before it is balanced");
    command.add("--weights", options.weights, {"FILE", "model.safetensors"},
                "The de-limiter's model, as safetensors (default: Poise's own)");
    command.add("--stems", options.stems, {"DIR", "stems"}, "Also write each track as it is in the mix");
    command.add("--group-stems", options.groupStems, {"DIR", "groups"}, "Also write each group as it is in the mix");
    command.add("--export", options.exports, {"FILE", "song.rpp"},
                "Also write a project (.rpp, .dawproject, .ardour, .lof) or a fader sheet (.csv)");
    command.add("--report", options.report, {"FILE", "report.html"},
                "Also write a web page about the mix, with a before and after player");
    command.add("--moves", options.moves, {"FILE", "moves.csv"},
                "Also write the fader moves of ride or speech mode, as CSV");
    command.add("--save", options.save, {"SESSION", "song.poise"},
                "Also write a session, which makes the same mix again");
    addRoleAndModel(command, options.song);
    addImportFlags(command, options.song);
}

/// Those that `live` and `rehearse` share.
void addShowFlags(Command& command, LiveFlags& options) {
    command.add("--inputs", options.inputs, {"LIST", "1-8,11"},
                "The inputs to mix, such as 1-8,11; 9+10 is a stereo pair");
    command.add("--names", options.names, {"LIST", "Kick,Bass,Vox"},
                "Their names, from which roles are read, such as Kick,Bass,Vox");
    command.add("--outputs", options.outputs, {"N+N", "3+4"}, "Where the main mix goes (default: 1+2)");
    command.add("--master", options.masterDb, {Unit::db, faderLimitsDb}, {"DB", "-6"},
                "The level of the main mix (default: 0)");
    command.add("--mode", options.mixing.mode, {"ride|speech", "speech"},
                "Ride a band's faders (default), or share gain among talkers");
    addMixingFlags(command, options.mixing);
    addTrackTargets(command, options.mixing);
    command.add("--monitor", options.monitors, {"NAME=N+N", "Vox=3+4"},
                "A monitor mix; named after a track, it has 6 LU more of that");
    command.add("--monitor-target", options.monitorTargets, {"NAME:TRACK=LU", "Vox:Bass=-6"},
                "Set a track's target in a monitor mix");
    command.add("--pre-fader", options.preFader, {"MONITOR", "Vox"},
                "Keep a monitor mix as it is, whatever the faders do");
    command.add("--stream-outputs", options.streamOutputs, {"N+N", "7+8"},
                "Where a mix for a stream goes, which keeps one loudness through songs and speech");
    command.add("--stream-loudness", options.streamLufs, {Unit::lufs, streamLimitsLufs}, {"LUFS", "-16"},
                "The loudness of that mix (default: -16)");
    command.add("--scene", options.scene, {"NAME", "talk"}, "Start in this scene");
    command.add("--link", options.links, {"TRACK+TRACK", "'Bass DI+Bass Mic'"},
                "Ride two inputs of one instrument as one");
    command->add_flag("--high-pass", options.highPass, "Filter out what lies below each instrument's range");
    command.add("--invert", options.inverted, {"WHO", "Snare"}, "Invert the polarity of some channels");
    command->add_flag_callback(
        "--hold", [&options] { options.holdsMix = true; },
        "Ride around the faders as they stand, in place of a template (default on a desk)");
    command
        ->add_flag_callback(
            "--no-hold", [&options] { options.holdsMix = false; }, "Move the faders to the template's balance")
        ->excludes("--hold");
    command.add("--seconds", options.seconds, showTime, {"N", "1:30"}, "Stop after this long");
    addRoleAndModel(command, options.song);
}

void addLiveFlags(Command& command, LiveFlags& options) {
    command->add_flag("--list-devices", options.listDevices, "List the audio devices, and stop");
    command.add("--device", options.device, {"NAME", "JACK"},
                "The audio device, or a part of its name (default: JACK if it is running, or else ALSA's)");
    command.add("--rate", options.sampleRateHz, {Unit::hertz, liveRateLimitsHz, Quantity::Steps::whole},
                {"HZ", "48000"}, "An ALSA device's sample rate (default: 48000)");
    command.add("--block", options.blockFrames, {Unit::frames, {16.0, 8192.0}, Quantity::Steps::whole}, {"N", "256"},
                "An ALSA device's block size (default: 128)");
    addShowFlags(command, options);
    command->add_flag("--stream", options.stream, "There are no loudspeakers, so faders may ride as far up as down");
    command->add_flag("--sound-check", options.soundCheck, "Start with a sound check");
    command.add("--save", options.save, {"SESSION", "song.poise"},
                "Save the session as the show goes on, so that it comes back after a crash");
    command.add("--record", options.record, {"DIR|FILE", "takes"},
                "Record every input and the mix as numbered takes in a folder, or the mix alone as a new .wav file");
    command
        .add("--web", options.web, {"[HOST:]PORT", "0.0.0.0:7642"},
             "Serve a page for phones and tablets; with no host, to this computer alone")
        ->transform(plainTyping);
    command->add_flag("--wait", options.waits,
                      "Wait for a device or a desk that is not there yet (default with --web)");
    command.add("--osc", options.osc, {"[HOST:]PORT|off", "9000"}, "Where to listen for OSC (default: 127.0.0.1:7640)")
        ->transform(plainTyping);
    command.add("--console", options.console, {"x32|xair HOST", "x32 192.168.1.20"}, "Move the faders of this desk")
        ->expected(2);
}

/// `--stream` is also a switch, which an input may follow. No word that could be an input is taken for the output.
bool isStreamToWrite(const std::string& word, bool hasOtherInputs) {
    namespace fs = std::filesystem;
    std::error_code ignored;
    if (!hasAudioExtension(word) || fs::is_directory(word, ignored)) return false;
    const std::string extension = asciiLower(fs::path(word).extension().string());
    const bool exists = fs::exists(word, ignored);
    if (extension != ".wav" && extension != ".flac") {
        if (!exists)
            printNote("a stream is written as .wav or .flac, so the word after --stream is taken for an input");
        return false;
    }
    if (!exists || (hasOtherInputs && fs::is_regular_file(word, ignored) &&
                    (fs::is_empty(word, ignored) || isRehearsedStream(word))))
        return true;
    if (hasOtherInputs)
        printNote(fmt::format("{} exists, so it is taken for an input, and --stream says that there are no "
                              "loudspeakers; to write a stream, give a new name, or --stream=FILE",
                              word));
    return false;
}

void addRehearse(Command& program) {
    const auto options = std::make_shared<RehearseFlags>();
    Command& command = program.addCommand("rehearse", "Play recorded tracks through the live mixer, with no device",
                                          {"INPUT...", "song/"}, [options](const Arguments& inputs, Output output) {
                                              options->live.song.inputs = inputs;
                                              runRehearse(*options, output);
                                          });
    command
        .add("--check", options->checkSeconds, showTime, {"SECONDS", "30"},
             "How much of the start is the sound check; 0 for none")
        ->required();
    command.add("-o,--output", options->output, {"FILE", "out.wav"},
                "Write the main mix, as .wav or .flac, and any monitors beside it");
    command.add("--moves", options->moves, {"FILE", "moves.csv"}, "Write the fader moves, as CSV");
    command.add("--stems", options->stems, {"DIR", "stems"}, "Write each channel as it is in the main mix");
    command.add("--save", options->live.save, {"SESSION", "song.poise"},
                "Write a session, from which a show can start");
    addShowFlags(command, options->live);
    command.addSwitchOrFile(
        "--stream", options->live.stream, options->streamFile, isStreamToWrite,
        "With a new .wav or .flac file, or as --stream=FILE, write the stream mix there. By itself: "
        "there are no loudspeakers, so faders may ride as far up as down");
    addImportFlags(command, options->live.song);
    command.addForce(options->live.overwrite);
    command.addJson();

    // So that the command line of a show serves for its rehearsal. The help leaves them out.
    for (const auto& [flag, example] : std::map<std::string, std::string>{{"--device", "JACK"},
                                                                          {"--rate", "48000"},
                                                                          {"--block", "256"},
                                                                          {"--osc", "9000"},
                                                                          {"--web", "7642"},
                                                                          {"--record", "show.wav"},
                                                                          {"--console", "x32 192.168.1.20"}})
        command.add(flag, options->deviceFlags[flag], {"TEXT", example}, "")
            ->expected(flag == "--console" ? 2 : 1)
            ->take_all()
            ->group("");
    for (const char* flag : {"--sound-check", "--wait"}) command->add_flag(flag)->group("");
}

void addBatch(Command& program) {
    const auto options = std::make_shared<BatchFlags>();
    Command& command = program.addCommand("batch", "Mix a folder or a list of songs, and print a line of JSON for each",
                                          {"SONGS...", "songs/ -o mixes"}, [options](const Arguments& songs, Output) {
                                              options->songs = songs;
                                              runBatch(*options);
                                          });
    command
        .add("-o,--output", options->folder, {"DIR", "out"},
             "The folder for the mixes; songs that are finished there are skipped")
        ->required();
    command.add("--format", options->format, {"wav|flac|mp3|opus", "flac"}, "That of the mixes (default: wav)");
    command.add("--shard", options->shard, {"I/N", "2/8"}, "Mix only the Ith of every N songs")->transform(plainTyping);
    addGeneralMixFlags(command, options->mix);
    addModelFlags(command, options->mix.song.model);
    addImportFlags(command, options->mix.song);
    command.addForce(options->mix.overwrite);
}

void addDelimit(Command& program) {
    const auto options = std::make_shared<DelimitFlags>();
    Command& command =
        program.addCommand("delimit", "Give a limited file its peaks back", {"FILE", "master.wav -o out.wav"},
                           [options](const Arguments& file, Output output) {
                               options->input = file.front();
                               runDelimit(*options, output);
                           });
    command.add("-o,--output", options->output, {"FILE", "out.wav"}, "The restored file, as .wav or .flac")->required();
    command.add("--weights", options->weights, {"FILE", "model.safetensors"},
                "The model, as safetensors (default: Poise's own)");
    command.add("--mix", options->share, {Unit::share, {0.0, 1.0}}, {"0..1", "50%"},
                "The restored sound's share, in parallel with the input (default: 1)");
    command.add("--loudness", options->loudnessLufs, mixLoudness, {"LUFS", "-14"},
                "The output's, as far as its peaks allow (default: the input's)");
    command.add("--bits", options->bits, {"16|24|float", "16"},
                "The sample format (default: 24); float is never lowered");
    command.add("--stems", options->stems, {"DIR|FILE", "stems"}, "The input's stems, which get the same gain");
    command.add("--stems-out", options->stemsFolder, {"DIR", "restored"},
                "Where those go (default: beside the output, in NAME-stems)");
    command.addThreads(options->threads);
    command.addForce(options->overwrite);
    command.addJson();
}

} // namespace

void addMixingCommands(Command& program, const LiveCommand& runLive) {
    const auto mixOptions = std::make_shared<MixFlags>();
    Command& mix =
        program.addCommand("mix", "Mix a folder or ZIP of tracks, audio files, a DAW's project, or a session",
                           {"INPUT...", "song/"}, [mixOptions](const Arguments& inputs, Output output) {
                               mixOptions->song.inputs = inputs;
                               runMix(*mixOptions, output);
                           });
    addMixFlags(mix, *mixOptions);
    mix.addForce(mixOptions->overwrite);
    addBatch(program);

    const auto liveOptions = std::make_shared<LiveFlags>();
    Command& live =
        program.addCommand("live", "Ride the faders of a band or a panel as it plays", {"[SESSION]", "show.poise"},
                           [liveOptions, runLive](const Arguments& session, Output output) {
                               if (!session.empty()) liveOptions->session = session.front();
                               runLive(*liveOptions, output);
                           });
    addLiveFlags(live, *liveOptions);
    live.addForce(liveOptions->overwrite);
    addRehearse(program);

    const auto balanceOptions = std::make_shared<BalanceFlags>();
    Command& balance =
        program.addCommand("balance", "Describe the balance and masking of a mix, from its stems or its project",
                           {"INPUT...", "song/"}, [balanceOptions](const Arguments& inputs, Output output) {
                               balanceOptions->song.inputs = inputs;
                               runBalance(*balanceOptions, output);
                           });
    balance.add("--save-template", balanceOptions->saveTemplate, {"FILE", "mine.json"},
                "Write a template with this balance");
    addRoleAndModel(balance, balanceOptions->song);
    addImportFlags(balance, balanceOptions->song);
    balance.addForce(balanceOptions->overwrite);

    for (Command* command : {&mix, &live, &balance}) command->addJson();
    addDelimit(program);
}

} // namespace poise::cli
