#include "tests/helpers/program.h"

namespace poise::test {
namespace {

using CommandLine = ProgramTest;
using testing::AllOf;
using testing::ContainsRegex;
using testing::StartsWith;

TEST_F(CommandLine, AWrongNameGetsTheNearestRightOne) {
    addTrack("03_LeadVox", sine(1, -20));
    addTrack("Bass", sine(1, -20));
    const auto suggests = [](const std::string& name) {
        return AllOf(StartsWith("2: "), HasSubstr("Did you mean \"" + name + "\"?"));
    };
    EXPECT_THAT(failure({"mix", "song", "--target", "leadvx=3"}), suggests("03_LeadVox"));
    EXPECT_THAT(failure({"mix", "song", "--role", "Bass=snair"}), suggests("snare"));
    EXPECT_THAT(failure({"mix", "song", "--model", "ebbu"}), suggests("ebu"));
    EXPECT_THAT(failure({"mix", "song", "--template", "vocal_forward"}), suggests("vocal-forward"));
    EXPECT_THAT(failure({"mix", "song", "--stem", "x"}), suggests("--stems"));
    EXPECT_THAT(failure({"measure", "song/Bass.wav", "--model", "RMS"}), suggests("rms"));
    EXPECT_THAT(failure({"mesure"}), suggests("measure"));
}

TEST_F(CommandLine, BadUsageIs2AndBadInputIs1) {
    addTrack("Bass", sine(1, -20));
    for (const Arguments& arguments : std::vector<Arguments>{{},
                                                             {"mix"},
                                                             {"models", "x"},
                                                             {"mix", "song", "--amount", "2"},
                                                             {"mix", "song", "--amount", "nan"},
                                                             {"mix", "song", "--loudness", "loud"},
                                                             {"mix", "song", "--target", "Bass"},
                                                             {"mix", "song", "--target", "Bass=3,5,1"},
                                                             {"mix", "song", "--pan", "left"},
                                                             {"mix", "song", "-o", "a.ogg"},
                                                             {"mix", "song", "-o", "a.flac", "--bits", "float"},
                                                             {"mix", "song", "--threads", "0"}})
        EXPECT_THAT(failure(arguments), StartsWith("2: poise: ")) << testing::PrintToString(arguments);

    fs::create_directory(folder / "empty");
    EXPECT_THAT(failure({"mix", "empty"}), HasSubstr("1: poise: empty: there are no audio files"));
    EXPECT_THAT(failure({"mix", "gone"}), HasSubstr("1: poise: gone: cannot open it"));
    EXPECT_THAT(failure({"measure", "gone.wav"}), HasSubstr("1: poise: gone.wav: cannot open it"));
    EXPECT_THAT(failure({"mix", "song", "--role", "Bass=click"}), HasSubstr("1: poise: there is nothing to mix"));
}

TEST_F(CommandLine, TheTableShowsEachTrackAndKeepsNamesAsText) {
    addTrack("Bass", sine(1, -20, 997));
    addTrack("Thing\033[2J\xFF", sine(1, -20, 500));
    const Outcome outcome = run({"mix", "song", "--template", "equal", "--target", "Bass=+2"});
    EXPECT_THAT(outcome.out, ContainsRegex("Track +Role +Gain dB +Target LU +Achieved LU"));
    EXPECT_THAT(outcome.out, ContainsRegex("Bass +bass +\\+2.0 +\\+2.0 +\\+2.0")); // It came at -23 LUFS.
    EXPECT_THAT(outcome.err, HasSubstr("no role is known for \"Thing?[2J?\""));
    EXPECT_EQ((outcome.out + outcome.err).find('\033'), std::string::npos);
    EXPECT_EQ(mix().names().size(), 2U);
}

TEST_F(CommandLine, MeasureGivesEveryFieldAndNullForWhatItCannot) {
    addTrack("a", dualMono(sine(4, -23, 997, 44100), 44100));
    addTrack("b", silence(1));
    const auto files = runJson({"measure", "song/a.wav", "song/b.wav", "--model", "rms"}).at("files");
    EXPECT_EQ(files.at(0).at("path"), "song/a.wav");
    EXPECT_EQ(files.at(0).at("sample_rate"), 44100);
    EXPECT_EQ(files.at(0).at("channels"), 2);
    EXPECT_EQ(files.at(0).at("frames"), 176400);
    EXPECT_NEAR(files.at(0).at("lra_lu"), 0.0, 0.01);
    for (const std::string field :
         {"/sample_peak_dbfs", "/true_peak_dbtp", "/integrated_lufs", "/max_momentary_lufs", "/max_short_term_lufs",
          "/model/global", "/model/max_short_term", "/model/max_long_term"}) {
        const nlohmann::json::json_pointer pointer(field);
        EXPECT_NEAR(files.at(0).at(pointer), -23.0, 0.05) << field;
        EXPECT_TRUE(files.at(1).at(pointer).is_null()) << field;
    }
    EXPECT_THAT(run({"measure", "song/a.wav"}).out, ContainsRegex("song/a.wav +-23.0 +0.0 +-23.0"));
}

TEST_F(CommandLine, RolesReadsArgumentsAndStandardInput) {
    const Outcome outcome =
        run({"roles", "[Kick, in]", "mix", "-", "--json"}, "\xEF\xBB\xBFtakes/Ld Vox.WAV\r\n\r\nZorp");
    std::vector<std::string> found;
    for (const auto& each : nlohmann::json::parse(outcome.out))
        found.push_back(each.at("name").get<std::string>() + "|" + each.at("role").get<std::string>() + "|" +
                        each.at("group").get<std::string>());
    EXPECT_THAT(found, testing::ElementsAre("[Kick, in]|kick|drums", "mix|mix|other",
                                            "takes/Ld Vox.WAV|lead_vocal|lead_vocal", "Zorp|other|other"));
    EXPECT_THAT(run({"roles", "Zorp"}).out, HasSubstr("not recognised"));
}

TEST_F(CommandLine, ListsModelsAndTemplates) {
    EXPECT_EQ(runJson({"models"}).at(0).at("name"), "ebu");
    EXPECT_THAT(run({"models"}).out, ContainsRegex("rms +dB"));
    for (const char* name : {"band", "equal", "vocal-forward", "instrumental", "speech"})
        EXPECT_THAT(run({"templates"}).out, HasSubstr("\n" + std::string(name) + " "));
}

TEST_F(CommandLine, TheDemoBringsOutABuriedSinger) {
    const Outcome outcome = run({"demo", "here"});
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_THAT(outcome.out, AllOf(HasSubstr("here/before.wav"), HasSubstr("here/after.wav")));
    EXPECT_NEAR(outsideLufs(readAudio(folder / "here/before.wav")), outsideLufs(readAudio(folder / "here/after.wav")),
                0.1);

    mix({"--amount", "0"}, "here/tracks");
    EXPECT_LT(lufsOf({"08_LeadVox"}) - outsideLufs(mixed()), -12.0);
    mix({"--finish", "--pan", "auto"}, "here/tracks");
    EXPECT_NEAR(lufsOf({"08_LeadVox"}) - outsideLufs(mixed()), -4.0, 2.0);
    EXPECT_TRUE(readBytes(folder / "mix.wav") == readBytes(folder / "here/after.wav"));
}

} // namespace
} // namespace poise::test
