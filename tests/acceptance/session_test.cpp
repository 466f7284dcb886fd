#include "tests/helpers/program.h"

namespace poise::test {
namespace {

class Sessions : public ProgramTest {
public:
    Sessions() {
        addTrack("Gtr \"1\" & 吉他", noise(2, -20, 1));
        addTrack("Gtr2", noise(2, -30, 2));
        addTrack("OH_L", noise(2, -30, 3));
        addTrack("OH_R", noise(2, -30, 4));
        addTrack("Vox", sine(2, -20, 330));
        addTrack("Click", sine(2, -6));
    }

    /// Saves a session, lets `edit` change it, and returns its name.
    std::string edited(const std::function<void(nlohmann::ordered_json&)>& edit) const {
        mix({"--save", "a.poise"});
        auto document = nlohmann::ordered_json::parse(readBytes(folder / "a.poise"));
        edit(document);
        writeBytes(folder / "a.poise", document.dump(1));
        return "a.poise";
    }
};

TEST_F(Sessions, MakeTheSameBytesAgainWhereverTheFolderGoes) {
    writeBytes(folder / "mine.json", run({"templates", "vocal-forward"}).out);
    const Report first =
        mix({"--save", "song/saved/a.poise", "--template", "mine.json", "--model", "rms", "--pan", "auto", "--amount",
             "0.7", "--target", "Vox=1.234", "--role", "Gtr2=piano", "--loudness", "-20", "--bits", "16"});
    const std::string expected = readBytes(folder / "mix.wav");
    fs::remove(folder / "mine.json");
    fs::rename(folder / "song", folder / "moved");

    EXPECT_EQ(mix({"--save", "moved/saved/b.poise"}, "moved/saved/a.poise").names(), first.names());
    EXPECT_TRUE(readBytes(folder / "mix.wav") == expected);
    EXPECT_EQ(readBytes(folder / "moved/saved/b.poise"), readBytes(folder / "moved/saved/a.poise"));
}

TEST_F(Sessions, AnEditedGainStandsUntilTheBalanceIsSolvedAgain) {
    const double solved = mix().gain("Vox");
    const std::string session = edited([](auto& document) { document["tracks"][3]["gain_db"] = 2.5; });
    EXPECT_EQ(mix({"--loudness", "-20"}, session).gain("Vox"), 2.5);
    EXPECT_EQ(mix({"--rebalance"}, session).gain("Vox"), solved);
}

TEST_F(Sessions, AnEditedTargetIsSolvedFor) {
    const Report report = mix({}, edited([](auto& document) { document["tracks"][3]["target_lu"] = 4; }));
    EXPECT_NEAR(report.track("Vox").at("achieved_lu"), 4.0, 0.01);
}

TEST_F(Sessions, Version1StillOpensWhole) {
    fs::copy(POISE_TESTS_DIR "/released/session_v1.poise", folder / "a.poise");
    const Report report = mix({}, "a.poise");
    EXPECT_EQ(report.gain("Vox"), -1.25);
    EXPECT_EQ(report.gain("OH"), 3.0);
    EXPECT_EQ(report.pan("Vox"), -0.5);
    EXPECT_EQ(report.track("Vox").at("target_lu"), 2.0);
    EXPECT_EQ(report.json.at("left_out").size(), 1U);
    EXPECT_EQ(formatOf(folder / "mix.wav"), SF_FORMAT_WAV | SF_FORMAT_PCM_16);
    EXPECT_NEAR(outsideLufs(mixed()), -20.0, 0.02);
}

TEST_F(Sessions, MistakesAreNamedWithTheirPlace) {
    const auto problem = [this](const std::string& pointer, const nlohmann::ordered_json& value) {
        return failure(
            {"mix", edited([&](auto& document) { document[nlohmann::ordered_json::json_pointer(pointer)] = value; })});
    };
    EXPECT_THAT(
        problem("/tracks/1/pan", 3),
        testing::ContainsRegex("1: poise: a.poise: line [0-9]+, at tracks.1..pan: expected a number from -1 to 1"));
    EXPECT_THAT(problem("/tracks/1/gain", 3), HasSubstr("Did you mean \"gain_db\"?"));
    EXPECT_THAT(problem("/tracks/1/role", "gitar"), HasSubstr("Did you mean \"guitar\"?"));
    EXPECT_THAT(problem("/tracks/1/name", "../x"), HasSubstr("tracks[1].name"));
    EXPECT_THAT(problem("/tracks/1/name", "Vox"), HasSubstr("a second track"));
    EXPECT_THAT(problem("/tracks/1/files/0", "gone.wav"), HasSubstr("files[0]: cannot find"));
    EXPECT_THAT(problem("/version", 2), HasSubstr("update Poise"));
    writeBytes(folder / "a.poise", "{\n\"format\": \"poise-session\",\n\"amount\": 0,5\n}");
    EXPECT_THAT(failure({"mix", "a.poise"}), HasSubstr("line 3"));
}

class Templates : public Sessions {
public:
    std::string write(const std::string& settings) const {
        return writeBytes(folder / "mine.json",
                          R"({"format": "poise-template", "version": 1, "name": "mine", )" + settings + "}");
    }
};

TEST_F(Templates, AUsersOwnSetsTheBalance) {
    mix({"--template",
         write(R"("groups": {"lead_vocal": 0, /* both */ "guitar + drums": -9}, "shares": {"overhead": -3})")});
    EXPECT_NEAR(lufsOf({"Gtr \"1\" & 吉他", "Gtr2", "OH"}) - lufsOf({"Vox"}), -9.0, 0.05);
    EXPECT_NEAR(lufsOf({"OH"}) - lufsOf({"Gtr2"}), -3.0, 0.05);
}

TEST_F(Templates, MistakesAreNamed) {
    const auto problem = [this](const std::string& settings) {
        return failure({"mix", "song", "--template", write(settings)});
    };
    EXPECT_THAT(problem(R"("groups": {"drum": 0})"),
                HasSubstr("mine.json: line 1, at groups.drum: there is no group \"drum\". Did you mean \"drums\"?"));
    EXPECT_THAT(problem(R"("groups": {"bass": 0, "bass+keys": 1})"), HasSubstr("bass has two targets"));
    EXPECT_THAT(problem(R"("groups": {"bass": 0, "bass": 1})"), HasSubstr("\"bass\" is given twice"));
    EXPECT_THAT(problem(R"("groups": {"bass": "loud"})"), HasSubstr("groups.bass: expected a number"));
    EXPECT_THAT(problem(R"("singer_in_mix": [-2, -6])"), HasSubstr("[lowest, highest]"));
    EXPECT_THAT(problem(R"("share": {})"), HasSubstr("Did you mean \"shares\"?"));
}

} // namespace
} // namespace poise::test
