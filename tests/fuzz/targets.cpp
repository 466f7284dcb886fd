#include "app/control/recovery_file.h"
#include "app/control/show_parameters.h"
#include "app/plugin/insert_state.h"
#include "app/remote/osc_packet.h"
#include "app/web/show/page_commands.h"
#include "app/web/show/page_keys.h"
#include "app/web/show/page_routes.h"
#include "engine/import/import.h"
#include "engine/import/numbered_files.h"
#include "engine/import/song_list.h"
#include "engine/io/formats/bytes.h"
#include "engine/io/formats/core_audio_layout.h"
#include "engine/io/formats/decoder.h"
#include "engine/io/formats/matroska.h"
#include "engine/io/formats/mp4_boxes.h"
#include "engine/io/formats/stem_file.h"
#include "engine/io/formats/tags.h"
#include "engine/io/reader_adapters.h"
#include "engine/io/speaker_names.h"
#include "engine/io/text/spectrum_file.h"
#include "engine/io/text/text_file.h"
#include "engine/io/zip/code_pages.h"
#include "engine/io/zip/zip_writer.h"
#include "engine/job/job.h"
#include "engine/listening/analysis/analysis_setup.h"
#include "engine/listening/evaluation/level_data.h"
#include "engine/listening/manifest.h"
#include "engine/listening/reporting/outputs.h"
#include "engine/project/project_file.h"
#include "engine/restore/delimiter_gain.h"
#include "engine/session/panning.h"
#include "engine/session/session_file.h"
#include "engine/session/socket_list.h"
#include "engine/support/quantity.h"
#include "engine/support/text.h"
#include "engine/tracks/take_list.h"
#include "engine/tracks/track_reader.h"
#include "tests/fuzz/fuzzing.h"
#include "tests/helpers/files.h"
#include "tests/helpers/stage.h"

#include <fmt/format.h>

#include <ogg/ogg.h>

namespace poise::fuzz {
namespace {

namespace fs = std::filesystem;

fs::path scratchFile(const fs::path& name, const std::string& bytes) {
    static const test::Scratch folder;
    fs::create_directories((folder / name).parent_path());
    fs::remove(folder / name); // Truncating it would wait for the disk.
    return test::writeBytes(folder / name, bytes);
}

std::string saved(const fs::path& name) {
    return test::readBytes(fs::path(POISE_TESTS_DIR) / "released" / name);
}

/// A gap may last for hours, so only the start is read, and then again from further on.
void parseAudio(const std::string& bytes) {
    constexpr std::size_t frames = 30'000;
    const File file(scratchFile("a", bytes));
    skipFrames(*atMostStereo(openAudio(file)), frames);
    const auto reader = openAudio(file);
    reader->startAt(frames);
    skipFrames(*reader, 100);
}

/// Without libsndfile, whose own faults would hide ours.
void parseChunks(const std::string& bytes) {
    const FileSection file(File(scratchFile("a", bytes)));
    const Chunks chunks = findChunks(withoutLeadingTags(file), containerOf(file.file()));
    startOfUnmarkedTrailer(withoutRepeatedHeaders(file, chunks));
    if (chunks.dataOffset && *chunks.dataOffset + chunks.dataBytes > file.size())
        throw std::logic_error("the audio ends after the file");
    for (std::size_t channels = 3; channels <= 8; ++channels) {
        if (const auto layout = coreAudioLayout(chunks["CHAN"], channels); layout && layout->size() != channels)
            throw std::logic_error("a layout has the wrong size");
        layoutNamed(readRecorderNotes(chunks, channels, 48000).channelNames);
    }
    if (openPcmWav(withoutLeadingTags(file), chunks)) parseAudio(bytes);
}

/// A changed page would be dropped for its checksum before anything in it is read.
std::string withOggChecksums(std::string bytes) {
    constexpr std::size_t fixedBytes = 27;
    for (std::size_t at = bytes.find("OggS"); at != std::string::npos; at = bytes.find("OggS", at + 1)) {
        const std::size_t headerBytes = fixedBytes + byteAt(bytes, at + fixedBytes - 1);
        std::size_t bodyBytes = 0;
        for (std::size_t i = fixedBytes; i < headerBytes; ++i) bodyBytes += byteAt(bytes, at + i);
        if (at + headerBytes + bodyBytes > bytes.size()) break;
        auto* header = reinterpret_cast<unsigned char*>(&bytes[at]);
        ogg_page page{header, static_cast<long>(headerBytes), header + headerBytes, static_cast<long>(bodyBytes)};
        ogg_page_checksum_set(&page);
    }
    return bytes;
}

void parseBoxes(const std::string& bytes) {
    const FileSection file(File(scratchFile("a.stem.mp4", bytes)));
    stemNamesIn(file);
    for (const Mp4AudioTrack& track : audioTracksIn(file)) coreAudioLayout(track.channelLayout, 6);
}

void parseTakeList(const std::string& bytes) {
    Job job(1);
    takeListIn(scratchFile(fs::path("take") / TakeList::fileName, bytes).parent_path(), job.caches);
}

void requireReopens(const Session& session, const fs::path& name, Job& job) {
    const PendingFile written = saveSession(session, scratchFile(name, ""));
    try {
        const fs::path again = scratchFile(name, readTextFile(written.readablePath()));
        if (loadSession(again, MissingFiles::areAllowed, job).balanceKey() != session.balanceKey())
            throw InputError("it has changed");
    } catch (const InputError& error) {
        throw std::logic_error(std::string("a saved session does not open whole: ") + error.what());
    }
}

void parseSession(const std::string& bytes) {
    Job job(1);
    const Session session = loadSession(scratchFile("session/a.poise", bytes), MissingFiles::areAllowed, job);
    requireReopens(session, "session/b.poise", job);
    const auto isLive = [](const Track& track) { return !track.channel.inputs.empty(); };
    if (session.mode != MixMode::fixed && !session.tracks.empty() && std::ranges::all_of(session.tracks, isLive))
        Show(session, Pace::offline).snapshot();
}

std::string recoverySeed() {
    Session session = test::stageSession({"Vox", "Bass"});
    session.monitors = {{.name = "Vox", .outputs = {3, 4}}};
    Show show(session, Pace::offline);
    test::play(show, {{test::noise(1, -20, 1), test::noise(1, -30, 2)}});
    return recoveryText({show.snapshot(), show.progress(), true, {{"--target Vox=2"}, "0"}, {"1"}},
                        scratchFile("a.recovery", ""));
}

void parseRecoveryFile(const std::string& bytes) {
    const Recovery recovery = parseRecovery(bytes, scratchFile("a.recovery", ""));
    Show(recovery.session, recovery.progress).snapshot();
}

std::string sample(const fs::path& name) {
    return test::readBytes(fs::path(POISE_TESTS_DIR) / "fuzz/samples" / name);
}

/// Whatever is read can be copied with other faders, opened as a song, saved and played.
void parseProject(const fs::path& name, const std::string& bytes) {
    static const fs::path audio =
        test::writeAudio(scratchFile("project/a.wav", ""), test::mono(test::noise(1, -20, 1)));
    const fs::path path = audio.parent_path() / name;
    fs::remove(path);
    if (projectFormatOf(path) == ProjectFormat::dawProject)
        zipFile(path, std::vector<ZipMember>{{dawProjectMember, bytes}}).commit();
    else
        test::writeBytes(path, bytes);

    Job job(1);
    const OpenProject open = openProject(path, job.caches);
    for (const GainCurve& moves : {GainCurve(), GainCurve{{0.0, 1.0}, {1.0, 0.5}}}) {
        std::vector<FaderChange> changes;
        for (std::size_t i = 0; i < open.document->project().strips.size(); ++i) changes.push_back({i, 3.0, moves});
        open.document->editedText(changes, path.parent_path() / "copies" / name, job.warnings);
    }

    const Session session =
        openSong({&path, 1}, {.guessesRoles = false, .missingFiles = MissingFiles::areAllowed}, job);
    requireReopens(session, "project/a.poise", job);
    for (const Track& track : session.tracks)
        if (std::ranges::count(track.source.files(), audio) == std::ssize(track.source.files()))
            skipFrames(*openTrack(track, job.caches), 30'000);
}

void parseTemplate(const std::string& bytes) {
    Session session = test::stageSession({"Kick", "Snare", "Bass", "Gtr", "Vox"});
    session.mixTemplate = loadTemplate(scratchFile("template.json", bytes).string());
    const Show show(session, Pace::offline);
    for (std::size_t i = 0; i < session.tracks.size(); ++i)
        if (!std::isfinite(show.targetLu(0, i))) throw std::logic_error("a target is not a number");
}

void analyse(const std::filesystem::path& input) {
    using namespace listening;
    Answers answers = readAnswers({&input, 1}, {});
    Rules rules;
    try {
        rules = prepareAnalysis({}, answers);
    } catch (const UsageError& error) {
        throw InputError(error.what()); // Every row is practice.
    }
    if (isMatching(answers.method))
        analysisPage(answers, analyseMatches(answers));
    else if (isChoosing(answers.method))
        analysisPage(answers, analysePairs(answers, rules, answers.warnings));
    else
        analysisPage(answers, analyseRatings(answers, rules, answers.warnings));
}

void analyseFolder(const std::string& manifest, const std::string& results) {
    scratchFile("test/results/listener-001.jsonl", results);
    analyse(scratchFile("test/manifest.json", manifest).parent_path());
}

void addListeningTargets(const std::string& method, std::vector<Target>& targets) {
    const std::string manifest = saved(method + "_v1/manifest.json");
    const std::string results = saved(method + "_v1/results/listener-001.jsonl");
    targets.push_back(
        {method + "-manifest", {manifest}, [=](const std::string& bytes) { analyseFolder(bytes, results); }});
    targets.push_back(
        {method + "-results", {results}, [=](const std::string& bytes) { analyseFolder(manifest, bytes); }});
}

void parseLevels(const std::string& bytes) {
    Job job(1);
    for (const char* name : {"a.wav", "b.wav", "c.wav"}) scratchFile(name, "");
    listening::readLevels(scratchFile("levels.csv", bytes), job);
}

void parseOsc(std::string bytes) {
    const auto messages = unpackOsc(bytes);
    if (messages.empty()) throw InputError("it is malformed");
    Session session = test::stageSession({"Vox", "Bass"});
    session.monitors = {{.name = "Vox", .outputs = {3, 4}}};
    Show show(session, Pace::offline);
    const ParameterTable parameters = parametersOf(show);
    for (const OscMessage& message : messages)
        if (parameters.entries().contains(message.address) && parameters.at(message.address).set)
            parameters.set(message.address, message.values.empty() ? OscValue(1) : message.values.front());
}

/// Each line is a message. They come first from a performer, who must not reach the main mix.
void parsePageMessages(const std::string& bytes) {
    Session session = test::stageSession({"Vox", "Bass"});
    session.monitors = {{.name = "Vox", .outputs = {3, 4}}};
    Show show(session, Pace::offline);
    const ParameterTable parameters = parametersOf(show);
    const auto requireJson = [](const std::string& text) {
        if (!Json::accept(text)) throw std::logic_error("a page is sent what is not JSON");
    };
    const auto obeyAs = [&](std::size_t monitor) {
        web::PageCommands commands(parameters, monitor);
        for (const std::string& line : splitAt("\n", bytes)) commands.add({web::parsePageMessage(line), {}});
        while (!commands.empty()) commands.obeyNext({});
        for (const web::SharedText& refusal : commands.takeRefusals()) requireJson(*refusal);
    };
    const auto valuesBesideMonitor = [&] {
        std::string values;
        for (const auto& [address, parameter] : parameters.entries())
            if (parameter.get && !address.starts_with("/poise/monitor/1/"))
                values += web::jsonOfValue(parameter.get()) + ",";
        return "[" + values + "0]";
    };
    const std::string before = valuesBesideMonitor();
    obeyAs(1);
    if (valuesBesideMonitor() != before) throw std::logic_error("a performer has changed the show");
    obeyAs(0);
    requireJson(valuesBesideMonitor());
}

/// Its lines are the method, the target, the host and the origin.
void parsePageRequest(const std::string& bytes) {
    auto lines = splitAt("\n", bytes);
    lines.resize(4);
    for (const web::Exposure exposure : {web::Exposure::loopback, web::Exposure::network})
        if (!web::responseTo({lines[0], lines[1], lines[2], lines[3], true}, exposure) &&
            !asciiLower(lines[3]).ends_with("://" + asciiLower(lines[2])))
            throw std::logic_error("another site's page gets a WebSocket");
}

void parseWebSecret(const std::string& bytes) {
    std::vector<std::string> warnings;
    if (web::secretKeptIn(scratchFile("secret.json", bytes), warnings).size() != 64)
        throw std::logic_error("a secret is not whole");
}

void parseWeights(const std::string& bytes) {
    static const fs::path sound =
        test::writeAudio(scratchFile("noise.wav", ""), test::mono(test::noise(0.01, -20, 1, 44100), 44100));
    Workers alone(1);
    restore::DelimiterGain([] { return openAudio(File(sound)); }, scratchFile("a.safetensors", bytes), alone, {})
        .changesAnything();
}

void parsePlan(const std::string& bytes) {
    for (const char* named : {"plan/song/Vox.wav", "plan/mine.poise", "plan/mix.wav", "plan/in/a/one.wav",
                              "plan/in/b/one.wav", "plan/in/a/two.wav", "plan/in/b/two.wav"})
        scratchFile(named, "");
    listening::readPlan(bytes, scratchFile("plan/plan.json", ""), *makeCaches());
}

void parseTypedValue(const std::string& bytes) {
    for (int unit = 0; unit <= static_cast<int>(Unit::percent); ++unit) {
        const Quantity quantity{static_cast<Unit>(unit), {-1e6, 1e6}};
        const auto value = parseQuantity(bytes, quantity);
        if (value && parseQuantity(fmt::format("{}", *value), quantity) != value)
            throw std::logic_error("a number does not read back as itself");
    }
    withoutOuterSpaces(bytes);
    if (std::abs(parsePan(bytes).value_or(0.0)) > 1.0) throw std::logic_error("a pan is beyond the side");
    test::errorOf([&] { parseInputs(bytes); });
    test::errorOf([&] { parseFilter(bytes); });
}

void parseNames(const std::string& bytes) {
    const auto names = splitAt("\n", decodeText(bytes));
    readTrackNames(names);
    const std::vector<fs::path> paths(names.begin(), names.end());
    findNumberedRuns(paths);
    std::ranges::for_each(paths, ambisonicsInName);
    nameSongs(songsInList(decodeText(bytes), "songs"));
}

} // namespace

bool Target::accepts(const std::string& bytes) const {
    try {
        parse(bytes);
        return true;
    } catch (const InputError&) {
        return false;
    } catch (const UsageError&) {
        return false;
    }
}

std::vector<Target> allTargets() {
    using Bytes = const std::string&;
    std::vector<Target> targets{
        {"wav", chunkedSeeds(), parseChunks},
        {"other-audio", otherAudioSeeds(), parseAudio},
        {"ogg", oggSeeds(), [](Bytes bytes) { parseAudio(withOggChecksums(bytes)); }},
        {"mp3", mp3Seeds(), parseAudio},
        {"matroska",
         {matroskaSeed()},
         [](Bytes bytes) {
             isCutMatroska(FileSection(File(scratchFile("a", bytes))));
             parseAudio(bytes);
         }},
        {"stem-file", {stemFileSeed()}, parseBoxes},
        {"session",
         {saved("session_v1.poise"), saved("live_session_v1.poise"), saved("show_session_v1.poise"),
          clipsSessionSeed()},
         parseSession},
        {"take", {saved("take_v1.json")}, parseTakeList},
        {"recovery", {recoverySeed()}, parseRecoveryFile},
        {"reaper", {sample("song.rpp")}, [](Bytes bytes) { parseProject("a.rpp", bytes); }},
        {"dawproject", {sample("project.xml")}, [](Bytes bytes) { parseProject("a.dawproject", bytes); }},
        {"ardour", {sample("session.ardour")}, [](Bytes bytes) { parseProject("a.ardour", bytes); }},
        {"template", {saved("template_v1.json")}, parseTemplate},
        {"plugin-state", {saved("plugin_state_v1.json")}, [](Bytes bytes) { textOfState(stateInText(bytes)); }},
        {"plan", {saved("plan_v1.json"), saved("protocol_plan_v1.json")}, parsePlan},
        {"answer-table",
         {"listener,trial,condition,score\nA,t,x,10\nA,t,y,\"20\"\nB,t,x,30\nB,t,y,90\n",
          "listener;fixed;variable;match_db\nA;x;y;1,5\nA;y;z;-2\nB;z;x;0\nB;y;x;-1\n",
          "age,trial_id,rating_stimulus,rating_score\n1,t,ref,99\n1,t,LP7k,9\n1,t,Ref,80\n1,t,lp7k,5\n2,u,x,1\n",
          "subject,a,b,choice,phase\nA,x,y,x,\nA,y,x,tie,practice\nB,x,z,b,\n",
          "trial_id,choice_reference,choice_non_reference,choice_answer\nt,r,x,correct\nt,r,x,unknown\n",
          "trial_id,rating_non_reference,rating_reference_score,rating_non_reference_score\nt,x,5,4\nt,x,3,5\n"},
         [](Bytes bytes) { analyse(scratchFile("answers.csv", bytes)); }},
        {"level-table", {"file,gain_db,low_db,high_db\na.wav,2,1,3\nb.wav,-1,-2,0\nc.wav,0,-1,1\n"}, parseLevels},
        {"spectrum",
         {"Hz,dB\n1000,40 # a tone\n2e3;35.5\n", "1/3 octaves\n;Level;kHz\n0;\"60,5\";1,5\n1;40 dB;2.000 Hz\n",
          "100 60,5\n#N\n1.000\t50\n", "left\ntone 1k 60\nright band 31,5 40\nwhite 500 1500 40,5\n1000 60 left\n",
          "kind,ear,Hz,to,dB\npink,left,50,15000,20 dB/Hz\nband,L,1000,,60\n"},
         [](Bytes bytes) {
             Warnings warnings;
             linesAt(Ear::left, readSpectrumFile(scratchFile("spectrum.txt", bytes), PlainLines::tones, warnings));
         }},
        {"typed-value",
         {"\u221214,5 LUFS", "1:02:03.5", "44.100 Hz", "1 000,5ms", "\uFF15\uFF10%", "30 % L", "1\u20138,9+10",
          "peaking:1,5k:0,7:+4dB,notch:50:9"},
         parseTypedValue},
        {"zip-names",
         {"\x8B\xC8/\x83\x5C\x83\x8D.wav\nFl\x94te.wav\n\xE2\xAE\xAC.wav"},
         [](Bytes bytes) {
             readInCodePages(
                 splitAt("\n", bytes), [](std::string_view name) { return name.size(); }, "C");
         }},
        {"osc", oscSeeds(), parseOsc},
        {"page-messages",
         {R"({"key": ""})", R"({"set": "/poise/monitor/1/ch/2/target", "value": -3.5})",
          R"({"set": "/poise/ch/1/fader", "value": -6})"
          "\n"
          R"({"set": "/poise/scene/store", "value": "Song \u00e9"})"
          "\n{}\n"
          R"({"set": "/poise/ch/2/link", "value": 1})"},
         parsePageMessages},
        {"page-request",
         {"GET\n/socket\nlocalhost:80\nhttp://localhost:80", "HEAD\n/index.html?a\n[::1]\nhttp://[::1]"},
         parsePageRequest},
        {"web-secret", {saved("web_secret_v1.json")}, parseWebSecret},
        {"weights", {weightsOfShapes(weightShapesSeed())}, parseWeights},
        {"weight-shapes", {weightShapesSeed()}, [](Bytes bytes) { parseWeights(weightsOfShapes(bytes)); }},
        {"names",
         {"01_Kick In.wav\nLd Vox dbl\nOH.L\nOH.R\nZ_AmbiX.wav\nZ_AmbiX-01.wav\n0000000A\n\"a/Flügel\"\n# "
          "b\nb/Flügel.zip\n"},
         parseNames}};
    for (const char* method : {"rating", "adjustment", "staircase", "abx", "bs1116"})
        addListeningTargets(method, targets);
    return targets;
}

} // namespace poise::fuzz
