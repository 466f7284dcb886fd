#include "tests/helpers/mock_desk.h"
#include "tests/helpers/program.h"
#include "tests/helpers/stage.h"

#include <Eigen/Dense>
#include <fmt/format.h>

#include <csignal>

namespace poise::test {
namespace {

using LiveCommand = ProgramTest;

TEST_F(LiveCommand, SaysWhatIsWrongWithItsOptions) {
    const std::map<Arguments, std::string> cases{
        {{}, "2: poise: say which inputs"},
        {{"--inputs", "0-3"}, "counted from 1"},
        {{"--inputs", "4-1"}, "run backwards"},
        {{"--inputs", "1,,2"}, "expected inputs such as"},
        {{"--inputs", "1-3,2"}, "input 2 is used twice"},
        {{"--inputs", "1-3", "--names", "Kick,Vox"}, "there are 2 tracks, and --inputs gives 3"},
        {{"--names", "Vox", "--monitor", "Vox=2+3"}, "output 2 is used twice"},
        {{"--names", "Vox", "--monitor-target", "Wedge:Vox=1"}, "the name of a --monitor"},
        {{"--names", "Vox", "--mode", "static"}, "ride or speech"},
        {{"--names", "Vox", "--console", "x23", "127.0.0.1"}, "Did you mean \"x32\"?"},
        {{"--names", "Vox", "--record", "old.wav"}, "1: poise: old.wav: it exists"},
        {{"--names", "Vox", "--osc", "off", "--device", "none such"},
         "1: poise: there is no audio device \"none such\""}};
    writeBytes(folder / "old.wav", "last night");
    for (const auto& entry : cases) {
        Arguments arguments{"live"};
        arguments.insert(arguments.end(), entry.first.begin(), entry.first.end());
        EXPECT_THAT(failure(arguments), HasSubstr(entry.second));
    }
    EXPECT_EQ(readBytes(folder / "old.wav"), "last night");
}

/// Has a JACK server of its own, with no sound card.
class JackTest : public ProgramTest {
protected:
    void SetUp() override {
        if (!isInstalled("jackd") || !isInstalled("ecasound")) GTEST_SKIP() << "jackd or ecasound is not installed";
        ::setenv("JACK_DEFAULT_SERVER", name.c_str(), 1);
        ::setenv("JACK_NO_START_SERVER", "1", 1);
        ::setenv("JACK_NO_AUDIO_RESERVATION", "1", 1);
        startServer(44100);
    }

    /// JACK has eight slots for the servers of a machine. A server that is killed keeps its slot until the machine
    /// restarts, unless another of the same name takes it over and ends normally.
    void TearDown() override {
        live.reset();
        if (!server) return;
        if (server->isRunning()) server->stop(SIGTERM);
        if (holdsSlot()) {
            startServer(44100);
            server->stop(SIGTERM);
        }
        EXPECT_FALSE(holdsSlot());
        // A client that loses its server leaves this behind.
        fs::remove(fmt::format("/dev/shm/jack_sem.{}_{}_poise", ::getuid(), name));
    }

    bool holdsSlot() const { return fs::exists(fmt::format("/dev/shm/jack_{}_{}_0", name, ::getuid())); }

    void startServer(int rateHz) {
        server.emplace(Arguments{"jackd", "-n", name, "-r", "-S", "-d", "dummy", "-r", std::to_string(rateHz), "-p",
                                 "1024", "-C", "16", "-P", "4"},
                       folder.path());
        ASSERT_TRUE(eventually([this] {
            return run({"live", "--list-devices"}).out.find("JACK:system") != std::string::npos;
        })) << server->errorsSoFar();
    }

    /// Returns once audio is running.
    void startLive(Arguments options, const std::function<void()>& meanwhile = {}) {
        options.insert(options.begin(), {POISE_PROGRAM, "live", "--device", "jack", "--osc", "0", "--json"});
        live.emplace(options, folder.path());
        if (meanwhile) meanwhile();
        const std::string marker = "OSC on 127.0.0.1:";
        ASSERT_TRUE(live->says(marker)) << live->errorsSoFar();
        oscPort = std::stoi(live->errorsSoFar().substr(live->errorsSoFar().find(marker) + marker.size()));
    }

    /// Into inputs 1, 2 and so on, in real time.
    void playIn(const Audio& audio) const {
        writeAudio(folder / "in.wav", audio);
        const std::string format =
            "-f:f32_le," + std::to_string(audio.channels.size()) + "," + std::to_string(audio.rateHz);
        const Outcome outcome =
            Process({"ecasound", "-q", format, "-G:jack,player,notransport", "-i", "in.wav", "-o", "jack,poise"},
                    folder.path())
                .wait();
        ASSERT_EQ(outcome.status, 0) << outcome.err;
    }

    double ask(const std::string& address) const {
        const LoopbackPort client;
        client.send(oscText(address), oscPort);
        return oscNumber(client.receive(10000).value().first);
    }

    Report stopLive() {
        const Outcome outcome = live->stop(SIGINT);
        EXPECT_EQ(outcome.status, 0) << outcome.err;
        return {nlohmann::json::parse(outcome.out)};
    }

    std::string name = "poise-test-" + std::to_string(::getpid());
    std::optional<Process> server, live;
    int oscPort = 0;
};

/// Finds how much of each track is in a mix, second by second, and gives each as it then was. It follows no gain of
/// Poise's own, and a second that a dropout has spoilt is left out.
std::vector<Samples> unmix(const Samples& mix, const Audio& tracks, int firstSecond) {
    using Map = Eigen::Map<const Eigen::VectorXf>;
    const Eigen::Index second = tracks.rateHz;
    const auto offset = std::ranges::find_if(mix, [](float sample) { return sample != 0.0F; }) - mix.begin();
    std::vector<Samples> parts(tracks.channels.size());
    Eigen::MatrixXf sources(second, std::ssize(parts));
    for (Eigen::Index at = firstSecond * second; at + second <= std::ssize(tracks.channels[0]); at += second) {
        for (Eigen::Index i = 0; i < sources.cols(); ++i)
            sources.col(i) = Map(tracks.channels[static_cast<std::size_t>(i)].data() + at, second);
        // A dropout moves what follows by whole blocks.
        for (Eigen::Index slip = 0; slip < 200 && offset + at + second + 1024 * slip <= std::ssize(mix); ++slip) {
            const Map heard(mix.data() + offset + at + 1024 * slip, second);
            const Eigen::VectorXf gains = (sources.transpose() * sources).ldlt().solve(sources.transpose() * heard);
            if ((sources * gains - heard).squaredNorm() > 0.02F * heard.squaredNorm()) continue;
            for (Eigen::Index i = 0; i < sources.cols(); ++i)
                for (const float sample : sources.col(i))
                    parts[static_cast<std::size_t>(i)].push_back(gains[i] * sample);
            break;
        }
    }
    return parts;
}

TEST_F(JackTest, BalancesASongAndRecordsIt) {
    const fs::path song = corpus() / "multitracks/AudioMixerJs";
    if (!fs::exists(song)) GTEST_SKIP() << noCorpus;
    Audio tracks{{}, 44100};
    const std::map<std::string, double> mislevelsDb{
        {"01_Kick", -12}, {"02_Snare", 0}, {"04_BassDI", 0}, {"07_ElecGtrMic1", -15}};
    for (const auto& entry : mislevelsDb)
        tracks.channels.push_back(gained(readAudio(song / (entry.first + ".wav")).channels[0], entry.second));
    tracks.channels[0][0] = 0.1F; // Marks the start.

    writeAudio(folder / "check.wav", tracks);
    runJson({"rehearse", "check.wav", "--check", "22", "--names", "Kick,Snare,Bass,Gtr", "--save", "gig.poise"});
    startLive({"gig.poise", "--record", "show.wav", "--target", "Gtr=-3"});
    playIn(tracks);
    const Report report = stopLive();
    const Audio recording = readAudio(folder / "show.wav");
    EXPECT_NEAR(static_cast<double>(recording.frames()) / 44100.0, report.json.at("seconds"), 0.5);

    const auto parts = unmix(recording.channels[0], tracks, 2);
    ASSERT_GE(parts[0].size(), 7U * 44100U);
    const auto lufs = [](const Samples& part) { return outsideLufs(dualMono(part, 44100)); };
    // The template's targets, over 0 LU at -23 LUFS.
    EXPECT_NEAR(lufs(summed({parts[0], parts[1]})), -23.0 - 6.5, 1.5);
    EXPECT_NEAR(lufs(parts[0]), lufs(parts[1]), 1.5);
    EXPECT_NEAR(lufs(parts[2]), -23.0 - 8.1, 1.5);
    EXPECT_NEAR(lufs(parts[3]), -23.0 - 3.0, 1.5);
}

TEST_F(JackTest, ASoundCheckIsSavedAndTheShowStartsFromIt) {
    startLive({"--inputs", "4,1+2", "--names", "Vox,Keys", "--template", "equal", "--monitor", "Vox=3", "--sound-check",
               "--save", "gig.poise"});
    // Input 3 is connected too, and is not to be taken for 4.
    playIn({{sine(6, -20, 1000, 44100), sine(6, -20, 1000, 44100), noise(6, -12, 1, 44100), sine(6, -30, 1000, 44100)},
            44100});
    LoopbackPort().send(oscPacket("/poise/soundcheck", 0), oscPort);
    ASSERT_TRUE(live->says("saved the session"));
    fs::rename(folder / "gig.poise", folder / "checked.poise");
    LoopbackPort().send(oscText("/poise/save"), oscPort);
    EXPECT_TRUE(eventually([this] { return fs::exists(folder / "gig.poise"); }));
    stopLive();

    const Report report{runJson(
        {"live", "checked.poise", "--device", "jack", "--osc", "off", "--seconds", "0.5", "--record", "r.wav"})};
    EXPECT_NEAR(report.gain("Vox"), 10.0, 0.5);
    EXPECT_NEAR(report.gain("Keys"), -3.0, 0.5);
    EXPECT_EQ(readAudio(folder / "r.wav").frames(), 22050U);
    EXPECT_THAT(failure({"mix", "gig.poise"}), HasSubstr("is a live input"));
    EXPECT_THAT(failure({"live", "--inputs", "17", "--device", "jack", "--osc", "off"}), HasSubstr("has 16 inputs"));
}

TEST_F(JackTest, TheFirstFormatOfALiveSessionStillOpens) {
    const std::string saved = std::string(POISE_TESTS_DIR) + "/released/live_session_v1.poise";
    runJson({"live", saved, "--device", "jack", "--osc", "off", "--seconds", "0.1", "--save", "again.poise"});
    const auto before = nlohmann::json::parse(readBytes(saved)).flatten();
    const auto after = nlohmann::json::parse(readBytes(folder / "again.poise")).flatten();
    for (const auto& entry : before.items()) EXPECT_EQ(after.at(entry.key()), entry.value()) << entry.key();
}

TEST_F(JackTest, ARecordingIsPlayableAfterAKill) {
    startLive({"--names", "Vox", "--record", "show.wav"});
    playIn(mono(sine(1.5, -20, 1000, 44100), 44100));
    live->stop(SIGKILL);
    const std::string bytes = readBytes(folder / "show.wav");
    const Audio recording = readAudio(folder / "show.wav");
    EXPECT_GT(recording.frames(), 44100U);
    EXPECT_NEAR(outsideLufs(recording), -23.0, 1.5);
    // libsndfile would mend a header that gave no length, so that is read here.
    std::uint32_t stated = 0;
    std::memcpy(&stated, &bytes.at(bytes.find("data") + 4), sizeof stated);
    EXPECT_TRUE(bytes.starts_with("RIFF") && stated > 6U * 44100U && stated < bytes.size()) << stated;
}

TEST_F(JackTest, ALostServerIsReportedAndFoundAgainAtAnotherRate) {
    startLive({"--names", "Vox", "--template", "equal"});
    playIn(mono(sine(3, -30, 1000, 44100), 44100));
    server->stop(SIGKILL);
    ASSERT_TRUE(live->says("lost JACK:system"));
    EXPECT_EQ(ask("/poise/connected"), 0);

    startServer(48000);
    ASSERT_TRUE(live->says("JACK:system is back"));
    playIn(mono(sine(0.5, -6)));
    EXPECT_GT(ask("/poise/ch/1/peak"), -60.0);
    EXPECT_GT(ask("/poise/load"), 0.0);
    EXPECT_GE(ask("/poise/dropouts"), 0.0);
    const Report report = stopLive();
    EXPECT_EQ(report.json.at("sample_rate"), 48000);
    EXPECT_NEAR(report.track("Vox").at("level_lufs"), -33.0, 1.0) << "what it had learnt";
}

TEST_F(JackTest, TakesNamesFromADeskAndMovesItsFaders) {
    MockDesk desk(MockDesk::Echo::writes);
    desk.set(oscPacket("/ch/01/config/name", "Ld Vox"));
    desk.set(oscPacket("/ch/02/config/name", "Bass DI"));
    startLive({"--inputs", "1-2", "--console", "xair", desk.host(), "--no-hold"});
    playIn({{sine(6, -20, 1000, 44100), sine(6, -20, 1000, 44100)}, 44100});
    const Report report = stopLive();
    EXPECT_EQ(report.track("Ld Vox").at("role"), "lead_vocal");
    EXPECT_NEAR(desk.faderDb(2), -8.1, 0.7);
    EXPECT_GT(desk.faderDb(1), desk.faderDb(2) + 1.0);
}

TEST_F(JackTest, HoldsTheMixThatItFindsOnADesk) {
    MockDesk desk(MockDesk::Echo::none);
    desk.moveFader(2, 0.5F);
    desk.link(3);
    startLive({"--inputs", "1-4", "--names", "Vox,Bass,Keys L,Keys R", "--console", "x32", desk.host()});
    const Samples tone = sine(3, -20, 1000, 44100);
    playIn({{gained(tone, 10), tone, tone, tone}, 44100});
    const Report report = stopLive();
    EXPECT_NEAR(report.track("Vox").at("level_lufs"), -13.0, 1.0) << "it has been heard";
    EXPECT_NEAR(report.gain("Keys"), 0.0, 0.5);
    EXPECT_NEAR(desk.faderDb(1), 0.0, 0.5);
    EXPECT_NEAR(desk.faderDb(2), -10.0, 0.5);
    EXPECT_NEAR(desk.faderDb(4), 0.0, 0.5);
}

TEST_F(JackTest, AResumedShowWaitsForItsDeskWhoseFadersDecide) {
    MockDesk desk(MockDesk::Echo::none);
    const Arguments show{"--names", "Vox,Bass", "--console", "x32", desk.host(), "--save", "gig.poise", "--wait"};
    startLive(show);
    LoopbackPort().send(oscPacket("/poise/freeze", 1), oscPort);
    ASSERT_EQ(ask("/poise/freeze"), 1);
    EXPECT_EQ(live->stop(SIGTERM).status, 0);

    desk.moveFader(2, 0.5F); // -10 dB.
    desk.setNetwork(MockDesk::Network::unplugged);
    startLive(show, [&] {
        EXPECT_TRUE(live->says("Poise waits for the desk"));
        desk.setNetwork(MockDesk::Network::whole);
    });
    EXPECT_EQ(ask("/poise/freeze"), 1);
    EXPECT_NEAR(stopLive().gain("Bass"), -10.0, 0.1);
    EXPECT_NEAR(desk.faderDb(2), -10.0, 0.1);
}

TEST_F(JackTest, OpensThePanelOnADeskWhenItLosesItsAudioOrEnds) {
    MockDesk desk(MockDesk::Echo::none);
    const Arguments panel{"--mode", "speech", "--names", "Anna,Ben,Cleo,Dan", "--console", "x32", desk.host()};
    // Four silent microphones get a quarter of the power each.
    const auto allAt = [&desk](double db) {
        return std::ranges::all_of(std::array{1, 2, 3, 4}, [&](int n) { return std::abs(desk.faderDb(n) - db) < 0.1; });
    };
    startLive(panel);
    ASSERT_TRUE(eventually([&] { return allAt(-6.02); }));
    EXPECT_EQ(live->stop(SIGTERM).status, 0);
    EXPECT_TRUE(allAt(0.0));

    startLive(panel);
    ASSERT_TRUE(eventually([&] { return allAt(-6.02); }));
    server->stop(SIGKILL);
    EXPECT_TRUE(eventually([&] { return allAt(0.0); }));
}

} // namespace
} // namespace poise::test
