#include "tests/helpers/program.h"

#include <complex>
#include <csignal>
#include <cstring>
#include <numbers>

namespace poise::test {
namespace {

/// Runs `poise live` where ALSA has only the cards of tests/helpers/mock_card.cpp, and JACK has no server.
class AlsaTest : public ProgramTest {
protected:
    void SetUp() override { install(card("default", "Stage box", "channels 18 rate 48000")); }

    static std::string card(const std::string& id, const std::string& name, const std::string& settings) {
        return "pcm." + id + " { type mock name '" + name + "' hint.description '" + name + "' " + settings + " }\n";
    }

    void install(const std::string& cards) const {
        const fs::path library = fs::path(POISE_PROGRAM).parent_path() / "libpoise_mock_card.so";
        writeBytes(folder / "asound.conf", "pcm_type.mock.lib '" + library.string() + "'\n" + cards);
    }

    Arguments command(const Arguments& options) const {
        Arguments words = launcher;
        words.insert(words.end(), {"env", "ALSA_CONFIG_PATH=" + (folder / "asound.conf").string(),
                                   "JACK_DEFAULT_SERVER=poise-test-none", POISE_PROGRAM, "live", "--json", "--osc",
                                   "off", "--block", "1024"});
        words.insert(words.end(), options.begin(), options.end());
        return words;
    }

    Outcome attempt(const Arguments& options) const { return Process(command(options), folder.path()).wait(); }

    Report live(const Arguments& options) const {
        const Outcome outcome = attempt(options);
        if (outcome.status != 0) throw std::runtime_error(outcome.err);
        return {nlohmann::json::parse(outcome.out)};
    }

    /// The full name of the device that this name opens, or the error.
    std::string opened(const std::string& name) const {
        Arguments words{"--inputs", "1", "--seconds", "0"};
        if (!name.empty()) words.insert(words.end(), {"--device", name});
        const Outcome outcome = attempt(words);
        return outcome.status == 0 ? nlohmann::json::parse(outcome.out).at("device").get<std::string>() : outcome.err;
    }

    /// Input N carries N kHz. This looks for each in the last 100 ms, through a Hann window.
    static std::vector<int> inputsHeardIn(const Samples& samples) {
        constexpr double turn = 2.0 * std::numbers::pi;
        const auto last = std::span(samples).last(4800);
        std::vector<int> inputs;
        for (int input = 1; input <= 18; ++input) {
            std::complex<double> sum;
            for (std::size_t i = 0; i < last.size(); ++i) {
                const double part = static_cast<double>(i) / 4800.0;
                sum += last[i] * (1.0 - std::cos(turn * part)) * std::polar(2.0 / 4800.0, turn * 100 * input * part);
            }
            if (20.0 * std::log10(std::abs(sum)) > -85.0) inputs.push_back(input);
        }
        return inputs;
    }

    Audio played(std::size_t channels) const {
        const std::string bytes = readBytes(folder / "played.raw");
        Samples samples(bytes.size() / sizeof(float));
        std::memcpy(samples.data(), bytes.data(), samples.size() * sizeof(float));
        Audio audio{std::vector<Samples>(channels)};
        for (std::size_t i = 0; i < samples.size(); ++i) audio.channels[i % channels].push_back(samples[i]);
        return audio;
    }

    std::vector<std::size_t> soundingOutputs(std::size_t channels) const {
        std::vector<std::size_t> outputs;
        const Audio audio = played(channels);
        for (std::size_t i = 0; i < channels; ++i)
            if (rmsDb(audio.channels[i]) > -100.0) outputs.push_back(i + 1);
        return outputs;
    }

    static std::size_t timesIn(const std::string& text, const std::string& part) {
        std::size_t count = 0;
        for (std::size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
        return count;
    }

    std::string cardLog() const { return readBytes(folder / "card.log"); }

    Arguments launcher;
};

TEST_F(AlsaTest, ACardWithAFixedChannelCountUsesTheSocketsThatWereNamed) {
    live({"--inputs",  "2-3,9+10,18", "--names",   "A,B,Pair,C", "--pan",    "A=-1",      "--pan",
          "B=1",       "--pan",       "C=-1",      "--outputs",  "3+4",      "--monitor", "A=7",
          "--monitor", "B=17+18",     "--seconds", "0.3",        "--record", "mix.wav"});
    EXPECT_THAT(inputsHeardIn(mixed().channels[0]), testing::ElementsAre(2, 9, 18));
    EXPECT_THAT(inputsHeardIn(mixed().channels[1]), testing::ElementsAre(3, 10));
    EXPECT_THAT(soundingOutputs(18), testing::ElementsAre(3, 4, 7, 17, 18));
    EXPECT_THAT(attempt({"--inputs", "19"}).err, HasSubstr("has 18 inputs, so there is no input 19"));
}

TEST_F(AlsaTest, ACardWhoseChannelsAreNotInterleavedPlaysWhatIsRecorded) {
    install(card("default", "Planar", "channels 6 rate 48000 planar 1"));
    live({"--inputs", "4+5", "--outputs", "5+6", "--seconds", "0.3", "--record", "mix.wav"});
    EXPECT_THAT(soundingOutputs(6), testing::ElementsAre(5, 6));
    const Audio recorded = mixed();
    EXPECT_THAT(inputsHeardIn(recorded.channels[0]), testing::ElementsAre(4));
    EXPECT_NEAR(rmsDb(recorded.channels[0]) - rmsDb(recorded.channels[1]), 2.0, 0.01);
    const Audio heard = played(6);
    for (std::size_t side = 0; side < 2; ++side)
        EXPECT_NEAR(std::ranges::max(heard.channels[4 + side]), std::ranges::max(recorded.channels[side]), 0x1p-22);
}

TEST_F(AlsaTest, OneInputOfADeviceThatConvertsIsNotTheMeanOfAll) {
    install(card("inner", "Inner", "channels 2 rate 48000") + "pcm.default { type plug slave.pcm inner }");
    live({"--inputs", "1", "--outputs", "1", "--seconds", "0.3", "--record", "mix.wav"});
    EXPECT_THAT(inputsHeardIn(mixed().channels[0]), testing::ElementsAre(1));
    EXPECT_THAT(soundingOutputs(2), testing::ElementsAre(1));
}

TEST_F(AlsaTest, AMicrophoneIsHeardThroughTheDefaultOutput) {
    install(card("default", "Laptop", "channels 2 rate 48000") +
            card("mic", "Podcaster", "channels 1 rate 48000 only capture"));
    live({"--device", "mic", "--inputs", "1", "--seconds", "0.3"});
    EXPECT_THAT(cardLog(), HasSubstr("Podcaster is read"));
    EXPECT_THAT(soundingOutputs(2), testing::ElementsAre(1, 2));
}

TEST_F(AlsaTest, ADeviceIsFoundByItsNameAPartOfItOrItsId) {
    install(card("default", "Laptop", "channels 2 rate 48000") + card("a", "Laptop dock", "channels 2 rate 48000") +
            card("b", "Twin", "channels 2 rate 48000") + card("c", "Twin", "channels 2 rate 48000") + R"(
        pcm.hw { @args [ CARD DEV ] @args.CARD.type string @args.DEV { type integer default 0 }
                 type mock name $CARD channels 32 rate 48000 }
        namehint.pcm {
            front "front:CARD=XUSB,DEV=0|X-USB, USB Audio
Front output / input"
            direct "hw:CARD=XUSB,DEV=0|X-USB, USB Audio
Direct hardware device without any conversions"
        })");
    const std::string desk = "ALSA:X-USB, USB Audio; Direct hardware device without any conversions";
    for (const std::string& name : Arguments{desk, desk.substr(5), "X-USB", "alsa:x-usb", "hw:CARD=XUSB,DEV=0"})
        EXPECT_EQ(opened(name), desk) << name;
    for (const char* name : {"", "alsa", "LAPTOP", "default"}) EXPECT_EQ(opened(name), "ALSA:Laptop") << name;
    for (const std::string id : {"hw:1", "hw:CARD=XUSB"}) EXPECT_EQ(opened(id), "ALSA:" + id);
    EXPECT_EQ(opened("Twin (2)"), "ALSA:Twin (2)");
    EXPECT_THAT(opened("twin"), testing::AllOf(HasSubstr("\"twin\" fits 2 audio devices"),
                                               HasSubstr("ALSA:Twin (1) (b)"), HasSubstr("ALSA:Twin (2) (c)")));
    for (const char* name : {"jack", "jack:Laptop", "none such"})
        EXPECT_THAT(opened(name), HasSubstr("there is no audio device")) << name;
}

TEST_F(AlsaTest, TheRateThatTheCardGivesIsReportedAndRecorded) {
    install(card("default", "Old card", "channels 2 rate 44100"));
    const Report report = live({"--inputs", "1", "--seconds", "0.5", "--record", "mix.wav"});
    EXPECT_EQ(report.json.at("sample_rate"), 44100);
    EXPECT_THAT(report.warnings(), HasSubstr("cannot run at 48000 Hz, so it runs at 44100 Hz"));
    const Audio recorded = mixed();
    EXPECT_EQ(recorded.rateHz, 44100);
    int cycles = 0;
    for (std::size_t i = 1; i < recorded.frames(); ++i)
        if (recorded.channels[0][i - 1] <= 0.0F && recorded.channels[0][i] > 0.0F) ++cycles;
    EXPECT_NEAR(cycles, 500, 1);
    EXPECT_THAT(live({"--inputs", "1", "--seconds", "0", "--rate", "44100"}).warnings(), Not(HasSubstr("Hz")));
}

TEST_F(AlsaTest, EachStallCountsAsOneDropoutAndTheSoundGoesOn) {
    install(card("default", "Slow", "channels 2 rate 48000 stalls 3"));
    const std::size_t dropouts = live({"--inputs", "1", "--seconds", "1"}).json.at("dropouts");
    // Each stall stops both directions. A busy machine may add dropouts of its own.
    EXPECT_GE(dropouts, 3);
    EXPECT_LE(dropouts + 3, timesIn(cardLog(), "overrun") + timesIn(cardLog(), "underrun"));
    const Samples left = played(2).channels[0];
    ASSERT_GT(left.size(), 40000);
    EXPECT_GT(rmsDb({left.end() - 4800, left.end()}), -40.0);
}

TEST_F(AlsaTest, TheAudioThreadRunsInRealTimeWhereThatIsAllowed) {
    if (Process({"chrt", "--fifo", "1", "true"}, folder.path()).wait().status != 0) GTEST_SKIP() << "it is not allowed";
    EXPECT_THAT(live({"--inputs", "1", "--seconds", "0.3"}).warnings(), Not(HasSubstr("priority")));
    EXPECT_THAT(cardLog(), HasSubstr("is read in real time"));
}

TEST_F(AlsaTest, OnlyTheCardThatWasLostIsTakenBackAndNoWarningIsRepeated) {
    launcher = {"prlimit", "--rtprio=0"};
    if (::geteuid() == 0) launcher.insert(launcher.end(), {"setpriv", "--bounding-set=-sys_nice"});
    Process show(command({"--inputs", "1"}), folder.path());
    ASSERT_TRUE(eventually([this] { return fs::exists(folder / "card.log") && timesIn(cardLog(), "is read") > 0; }));
    EXPECT_THAT(cardLog(), HasSubstr("Stage box is read at ordinary priority"));
    writeBytes(folder / "unplugged", "");
    ASSERT_TRUE(show.says("lost ALSA:Stage box"));

    install(card("default", "Laptop", "channels 2 rate 48000"));
    fs::remove(folder / "unplugged");
    EXPECT_FALSE(eventually([&show] { return timesIn(show.errorsSoFar(), "is back") > 0; }, 1.5));
    SetUp();
    ASSERT_TRUE(show.says("ALSA:Stage box is back"));
    const Outcome outcome = show.stop(SIGINT);
    EXPECT_EQ(outcome.status, 0);
    EXPECT_EQ(timesIn(outcome.err, "@audio - rtprio 95"), 1) << outcome.err;
}

TEST_F(AlsaTest, ItWarnsThatASoundServerMayChangeTheMicrophone) {
    EXPECT_THAT(live({"--inputs", "1", "--seconds", "0"}).warnings(), Not(HasSubstr("another microphone")));
    for (const std::string server : {"PipeWire", "PulseAudio"}) {
        install(card("default", "ALSA <-> " + server + " PCM I/O Plugin", "channels 2 rate 48000"));
        EXPECT_THAT(live({"--inputs", "1", "--seconds", "0"}).warnings(),
                    HasSubstr("goes through " + server + ", which may move Poise to another microphone"));
    }
}

} // namespace
} // namespace poise::test
