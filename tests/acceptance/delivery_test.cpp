#include "tests/helpers/program.h"

#include <cmath>
#include <numbers>

namespace poise::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;

class Delivery : public ProgramTest {
public:
    Delivery() {
        addTrack("Gtr1", noise(3, -20, 1));
        addTrack("Gtr2", noise(2.5, -30, 2));
        addTrack("Keys", {{sine(2, -20, 440), sine(2, -25, 660)}});
    }

    std::string mixBytes() const { return readBytes(folder / "mix.wav"); }
};

TEST_F(Delivery, TheMixIsTheInputsTimesTheReportedGains) {
    const Report report = mix({"--pan", "auto"});
    ASSERT_NE(report.pan("Gtr1"), 0.0);
    for (std::size_t side = 0; side < 2; ++side) {
        std::vector<Samples> parts;
        for (const std::string& name : report.names()) {
            const Audio input = readAudio(folder / "song" / (name + ".wav"));
            const double angle = (report.pan(name) + 1.0) * std::numbers::pi / 4.0;
            const double panDb = 20.0 * std::log10(side == 0 ? std::cos(angle) : std::sin(angle));
            const double gainDb = report.gain(name) + report.master();
            parts.push_back(input.channels.size() == 1 ? gained(input.channels[0], gainDb + panDb)
                                                       : gained(input.channels[side], gainDb));
        }
        EXPECT_LT(largestDifference(mixed().channels[side], summed(parts)), 3e-7);
    }
}

TEST_F(Delivery, TheStemsSumToTheMix) {
    mix({"--pan", "auto"});
    const Audio sum = summed({stem("Gtr1"), stem("Gtr2"), stem("Keys")});
    EXPECT_EQ(stem("Keys").frames(), mixed().frames());
    EXPECT_LT(largestDifference(joined(sum.channels), joined(mixed().channels)), 4e-7);
}

TEST_F(Delivery, AStemThatWouldClipAloneIsFloat) {
    addTrack("Up", sine(3, -6, 100));
    addTrack("Down", sine(3, -6, 100, 48000, 180));
    const Report report = mix({"--target", "Up=25", "--target", "Down=25"});
    EXPECT_THAT(report.warnings(), HasSubstr("written as float"));
    EXPECT_GT(std::ranges::max(stem("Up").channels[0]), 1.0F);
}

TEST_F(Delivery, TheMasterReachesTheLoudnessOrStopsAtTheCeiling) {
    EXPECT_EQ(mix().json.at("master_set_by"), "loudness");
    EXPECT_NEAR(outsideLufs(mixed()), -16.0, 0.02);
    mix({"--loudness", "-31.5"});
    EXPECT_NEAR(outsideLufs(mixed()), -31.5, 0.02);

    fs::remove(folder / "song/Gtr1.wav");
    fs::remove(folder / "song/Gtr2.wav");
    const Report report = mix({"--loudness", "0"});
    EXPECT_EQ(report.json.at("master_set_by"), "true_peak");
    EXPECT_NEAR(outsideTruePeakDb(mixed()), -1.0, 0.03);
    EXPECT_NEAR(report.json.at("mix").at("integrated_lufs"), outsideLufs(mixed()), 0.02);
    EXPECT_LE(report.json.at("mix").at("true_peak_dbtp"), -1.0);
    EXPECT_THAT(run({"mix", "song", "--loudness", "0"}).out, HasSubstr("keeps it short of 0 LUFS"));
}

TEST_F(Delivery, WritesTheFormatAskedFor) {
    const auto format = [this](const char* name, const char* bits) {
        runJson({"mix", "song", "-o", name, "--bits", bits});
        return formatOf(folder / name);
    };
    EXPECT_EQ(format("a.wav", "16"), SF_FORMAT_WAV | SF_FORMAT_PCM_16);
    EXPECT_EQ(format("a.wav", "float"), SF_FORMAT_WAV | SF_FORMAT_FLOAT);
    EXPECT_EQ(format("new/folder/a.flac", "16"), SF_FORMAT_FLAC | SF_FORMAT_PCM_16);
    EXPECT_EQ(runJson({"mix", "song/"}).at("mix").at("path"), "song-mix.wav");
    EXPECT_EQ(formatOf(folder / "song-mix.wav"), SF_FORMAT_WAV | SF_FORMAT_PCM_24);
}

TEST_F(Delivery, InputsMayDifferInRateLengthAndChannels) {
    addTrack("Synth", mono(sine(4, -20, 440, 96000), 96000));
    addTrack("Pad", {std::vector(6, sine(1, -20, 220, 44100)), 44100});
    EXPECT_THAT(mix().warnings(), HasSubstr("\"Pad\" has 6 channels"));
    EXPECT_EQ(mixed().rateHz, 96000);
    EXPECT_EQ(mixed().frames(), 4U * 96000U);
}

TEST_F(Delivery, TheBytesDependNeitherOnThreadsNorOnFileOrder) {
    for (unsigned i = 0; i < 20; ++i)
        addTrack("Synth" + std::to_string(i), mono(noise(0.5 + 0.1 * i, -30, i, 44100), 44100));
    for (const char* bits : {"16", "float"}) {
        const Report report = mix({"--bits", bits, "--threads", "1"});
        const std::string expected = mixBytes();
        for (const char* threads : {"2", "3", "16"}) {
            Arguments arguments{"mix", "-o", "mix.wav", "--bits", bits, "--threads", threads};
            for (const std::string& name : report.names())
                arguments.insert(arguments.begin() + 1, "song/" + name + ".wav");
            EXPECT_EQ(runJson(arguments), report.json);
            EXPECT_TRUE(mixBytes() == expected) << threads;
        }
    }
}

TEST_F(Delivery, SplitPairsBecomeOneStereoTrack) {
    addTrack("07_Room.L", sine(2, -20, 300));
    addTrack("08_Room.R", sine(2, -26, 500));
    addTrack("Synth L", sine(2, -20));
    addTrack("Synth R", sine(1, -20));
    const Report report = mix({"--target", "08_Room.R=-20"});
    EXPECT_THAT(report.names(), ElementsAre("07_Room", "Gtr1", "Gtr2", "Keys", "Synth L", "Synth R"));
    EXPECT_EQ(report.track("07_Room").at("files"), nlohmann::json({"song/07_Room.L.wav", "song/08_Room.R.wav"}));
    EXPECT_NEAR(rmsDb(stem("07_Room").channels[0]) - rmsDb(stem("07_Room").channels[1]), 6.0, 0.01);
    EXPECT_THAT(report.warnings(), HasSubstr("not joined"));
}

TEST_F(Delivery, PairsThatDifferOnlyInNumberStayApart) {
    for (const char* name : {"01_Pad.L", "01_Pad.R", "02_Pad.L", "02_Pad.R"}) addTrack(name, sine(1, -20));
    EXPECT_THAT(mix().names(), ElementsAre("01_Pad", "02_Pad", "Gtr1", "Gtr2", "Keys"));
}

TEST_F(Delivery, LeavesOutWhatIsNotPartOfTheSong) {
    mix();
    const std::string expected = mixBytes();
    for (const char* name : {"Click", "Count In", "Guide Vox", "Reference", "Rough Mix"}) addTrack(name, sine(5, -6));
    writeBytes(folder / "song/._Gtr1.wav", "a resource fork");
    writeBytes(folder / "song/notes.txt", "capo 2");
    runJson({"mix", "song", "-o", "song/Bass.flac"});

    const Report report = mix();
    EXPECT_TRUE(mixBytes() == expected);
    EXPECT_EQ(report.json.at("left_out").size(), 5U);
    EXPECT_THAT(report.warnings(), AllOf(HasSubstr("\"Click\" is left out"), HasSubstr("Bass.flac: left out")));
    EXPECT_THAT(mix({"--role", "Click=percussion", "--role", "gtr2=unused"}).names(),
                ElementsAre("Click", "Gtr1", "Keys"));
}

TEST_F(Delivery, ItsOwnStemsCanBeMixedAgainButNotBesideTheirSources) {
    mix();
    EXPECT_EQ(runJson({"mix", "stems"}).at("tracks").size(), 3U);
    EXPECT_EQ(runJson({"mix", "song", "stems"}).at("tracks"), mix().json.at("tracks"));
}

TEST_F(Delivery, NeverOverwritesAnInputOrAStranger) {
    addTrack("Mix", sine(1, -6));
    fs::create_symlink("song/Gtr1.wav", folder / "link.wav");
    writeBytes(folder / "mine.json", run({"templates", "band"}).out);
    const std::string guitar = readBytes(folder / "song/Gtr1.wav");
    for (const Arguments& options : std::vector<Arguments>{{"-o", "song/Gtr1.wav"},
                                                           {"-o", "link.wav"},
                                                           {"-o", "song/Mix.wav"},
                                                           {"-o", "new/../song/Gtr1.wav"},
                                                           {"--stems", "song"},
                                                           {"--save", "song/Gtr1.wav"},
                                                           {"--template", "mine.json", "--save", "mine.json"}}) {
        Arguments arguments{"mix", "song"};
        arguments.insert(arguments.end(), options.begin(), options.end());
        EXPECT_THAT(failure(arguments), AllOf(testing::StartsWith("1: "), HasSubstr("one of the inputs")))
            << options[1];
    }
    EXPECT_TRUE(readBytes(folder / "song/Gtr1.wav") == guitar);

    writeAudio(folder / "song-mix.wav", mono(sine(1, -6)));
    EXPECT_THAT(failure({"mix", "song"}), HasSubstr("song-mix.wav: a file that Poise did not write"));
    EXPECT_THAT(failure({"mix", "song", "-o", "s/Keys.wav", "--stems", "s"}), HasSubstr("two outputs"));
}

TEST_F(Delivery, AnUnreadableFileStopsTheMixAndNothingIsWritten) {
    writeBytes(folder / "song/Bass.wav", "RIFF, but not really");
    EXPECT_THAT(failure({"mix", "song", "--save", "a.poise"}), HasSubstr("1: poise: song/Bass.wav: it is not audio"));
    EXPECT_EQ(std::distance(fs::directory_iterator(folder.path()), {}), 1);
}

} // namespace
} // namespace poise::test
