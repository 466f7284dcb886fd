#include "tests/helpers/program.h"
#include "tests/helpers/stage.h"
#include "tests/simulator/performance.h"

namespace poise::test {
namespace {

/// The singer backs off by 8 dB after 12 s.
class RehearseTest : public ProgramTest {
protected:
    void SetUp() override {
        for (std::size_t i = 0; i < names.size(); ++i) addTrack(names[i], trio.channels[i]);
    }

    Report rehearse(Arguments options = {}, const std::string& input = "song") const {
        options.insert(options.begin(), {"rehearse", input, "--check", "10"});
        return {runJson(options)};
    }

    static double boostDb(const Report& report) {
        return report.gain("Vox") - report.track("Vox").at("checked_gain_db").get<double>();
    }

    const std::vector<std::string> names{"Bass", "Guitar", "Vox"};
    const Audio trio{{sine(30, -18, 80), noise(30, -25, 2), joined({noise(12, -30, 1), noise(18, -38, 3)})}};
};

TEST_F(RehearseTest, GivesWhatTheLiveCoreGivesAndItsStemsAndMovesAgree) {
    const Report report =
        rehearse({"-o", "mix.wav", "--stems", "stems", "--moves", "moves.csv", "--template", "equal"});
    EXPECT_LT(largestDifference(mixed().channels[0], perform(stageSession(names), trio, 10.0).mix), 1e-5);
    EXPECT_LT(largestDifference(summed({stem("Bass"), stem("Guitar"), stem("Vox")}).channels[1], mixed().channels[1]),
              1e-6);
    EXPECT_NEAR(outsideLufs(between(stem("Vox"), 8, 12)), -23.0, 0.2);
    EXPECT_NEAR(boostDb(report), 3.0, 0.05);
    EXPECT_THAT(report.track("Vox").at("heard_at_s").get<double>(), testing::AllOf(testing::Gt(1.5), testing::Lt(4.0)));

    const auto rows = readTable(folder / "moves.csv");
    for (const std::size_t row : {50U, 900U, 2000U}) {
        const double at = std::stod(rows.at(row).at("time_s"));
        const double heardDb = rmsDb(between(stem("Vox").channels[0], at - 0.01, at + 0.01)) -
                               rmsDb(between(trio.channels[2], at - 0.01, at + 0.01));
        EXPECT_NEAR(std::stod(rows[row].at("\"Vox\"")) + std::stod(rows[row].at("master_db")), heardDb + 3.01, 0.02);
    }
}

TEST_F(RehearseTest, CannotHearWhatIsToComeAndKeepsTheLength) {
    rehearse({"-o", "mix.wav", "--look-ahead"});
    const Audio whole = mixed();
    EXPECT_EQ(whole.frames(), trio.frames());
    addTrack("Vox", joined({noise(12, -30, 1), noise(8.003, -10, 4)}));
    rehearse({"-o", "mix.wav", "--look-ahead", "--seconds", "20.001"});
    EXPECT_EQ(mixed().frames(), 960048U);
    EXPECT_TRUE(between(mixed(), 0, 11.99).channels == between(whole, 0, 11.99).channels);
}

TEST_F(RehearseTest, TakesTheOptionsOfAShowAndSavesThem) {
    EXPECT_NEAR(boostDb(rehearse({"--stream"})), 8.0, 0.3);
    EXPECT_NEAR(boostDb(rehearse({"--range", "12", "--save", "wide.poise"})), 8.0, 0.3);
    EXPECT_NEAR(boostDb(rehearse({}, "wide.poise")), 8.0, 0.3);
    EXPECT_NEAR(rehearse({"--hold"}).gain("Guitar"), 0.0, 0.2);

    const Report report =
        rehearse({"--max-boost", "lead_vocal=1", "--max-cut", "*=4", "--soloist", "Guitar", "--monitor", "Vox=3",
                  "--pre-fader", "Vox", "--device", "X-USB", "--osc", "off", "--save", "gig.poise", "-o", "mix.wav"});
    EXPECT_NEAR(boostDb(report), 1.0, 0.05);
    EXPECT_THAT(report.warnings(), HasSubstr("passes over --device, --osc"));
    EXPECT_EQ(readAudio(folder / "mix-Vox.wav").channels.size(), 1U);
    rehearse({"--save", "again.poise"}, "gig.poise");
    const auto saved = nlohmann::json::parse(readBytes(folder / "again.poise"));
    EXPECT_EQ(saved.at("tracks")[2].at("max_boost_db"), 1.0);
    EXPECT_EQ(saved.at("tracks")[0].at("max_cut_db"), 4.0);
    EXPECT_EQ(saved.at("tracks")[1].at("soloist"), true);
    EXPECT_EQ(saved.at("monitors")[0].at("pre_fader"), true);
}

TEST_F(RehearseTest, ReopensAStreamAHeldMixAndAChair) {
    rehearse({"--stream", "--save", "stream.poise"});
    EXPECT_NEAR(boostDb(rehearse({}, "stream.poise")), 8.0, 0.3);

    rehearse({"--hold", "--save", "held.poise"});
    EXPECT_NEAR(rehearse({}, "held.poise").gain("Guitar"), 0.0, 0.2);

    rehearse({"--mode", "speech", "--chair", "Vox", "--save", "panel.poise"});
    rehearse({"--save", "again.poise"}, "panel.poise");
    EXPECT_EQ(nlohmann::json::parse(readBytes(folder / "again.poise")).at("tracks")[2].at("chair"), true);
}

TEST_F(RehearseTest, PatchesOneFileOfManyChannelsAsAStageBox) {
    Audio box{std::vector(12, silence(30))};
    box.channels[1] = trio.channels[2];
    box.channels[9] = box.channels[10] = trio.channels[1];
    writeAudio(folder / "box.wav", box);
    const Report patched = rehearse(
        {"--inputs", "2,10+11", "--names", "Vox,Keys", "--template", "equal", "--save", "gig.poise"}, "box.wav");
    EXPECT_NEAR(patched.track("Vox").at("level_lufs"), outsideLufs(mono(noise(10, -30, 1))), 0.1);
    EXPECT_NEAR(patched.track("Keys").at("level_lufs"), outsideLufs(dualMono(trio.channels[1])), 0.1);
    const Report again{runJson({"rehearse", "gig.poise", "box.wav", "--check", "0"})};
    EXPECT_NEAR(again.gain("Vox"), patched.gain("Vox"), 0.05);
    EXPECT_NEAR(boostDb(again), boostDb(patched), 0.05);
    EXPECT_THAT(failure({"rehearse", "box.wav", "--check", "5", "--inputs", "13"}), HasSubstr("has only 12"));
}

TEST_F(RehearseTest, TakesARecordersFilesInTheOrderOfTheirNumbers) {
    fs::create_directory(folder / "card");
    for (int i = 1; i <= 11; ++i)
        writeAudio(folder / "card" / ("Track " + std::to_string(i) + ".wav"), mono(sine(1, -20, 100 * i)));
    EXPECT_THAT(rehearse({"--inputs", "2,10"}, "card").names(), testing::ElementsAre("Track 2", "Track 10"));
}

TEST_F(RehearseTest, SaysWhatIsWrongAndKeepsItsInputs) {
    const std::map<Arguments, std::string> cases{
        {{}, "2: poise: --check is required"},
        {{"--check", "-1"}, "2: poise: --check"},
        {{"--check", "5", "-o", "song/Vox.wav"}, "one of the inputs"},
        {{"--check", "5", "--stems", "song"}, "one of the inputs"},
        {{"--check", "5", "--names", "A,B"}, "the recording has 3 tracks, and --names gives 2"},
        {{"--check", "5", "--pre-fader", "Vox"}, "the name of a --monitor"},
        {{"--check", "5", "--chair", "Vox"}, "--chair needs --mode speech"},
        {{"--check", "5", "--preset", "thesis", "--hold"}, "the thesis cannot hold"}};
    for (const auto& entry : cases) {
        Arguments arguments{"rehearse", "song"};
        arguments.insert(arguments.end(), entry.first.begin(), entry.first.end());
        EXPECT_THAT(failure(arguments), HasSubstr(entry.second));
    }
    EXPECT_THAT(rehearse({"--seconds", "4"}).warnings(), HasSubstr("all of it was the sound check"));
}

} // namespace
} // namespace poise::test
