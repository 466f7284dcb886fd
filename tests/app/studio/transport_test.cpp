#include "tests/app/studio/studio_fixture.h"

namespace poise::test {
namespace {

class Hearing : public StudioTest {
public:
    /// How far what is heard is from being `expected` at some gain, in dB.
    static double mismatchDb(const Samples& heard, const Samples& expected) {
        const Eigen::VectorXd a = Eigen::VectorXf::Map(heard.data(), std::ssize(heard)).cast<double>();
        const Eigen::VectorXd b = Eigen::VectorXf::Map(expected.data() + firstHeard, std::ssize(heard)).cast<double>();
        return 20.0 * std::log10((a - b * a.dot(b) / b.squaredNorm()).norm() / a.norm());
    }
};

TEST_F(Hearing, WhatPlaysIsWhatIsExported) {
    addTrack("Vox", joined({noise(1.5, -40, 4), noise(2.5, -33, 5)}));
    open();
    song().spread();
    for (const char* mode : {"static", "ride"}) {
        song().setMode(mixModes.parse(mode));
        settle();
        mix({"--pan", "auto", "--mode", mode});
        const Audio heard = listen();
        for (std::size_t side = 0; side < 2; ++side)
            EXPECT_LT(mismatchDb(heard.channels[side], mixed().channels[side]), -60.0) << mode;
    }
}

TEST_F(Hearing, ANewSongIsFinishedAsItIsExportedAndASavedOneKeepsItsChoice) {
    addTrack("Vox",
             summed({noise(4, -40, 4), sine(4, -30, 30), joined({silence(1), noise(0.005, -8, 5), silence(2.995)})}));
    addTrack("Gtr 1 Amp", gained(delayed(noise(4, -20, 2), 40), -3.0));
    studio->open({folder / "song"});
    settle();
    EXPECT_EQ(song().session().finishing, Finishing::all());
    EXPECT_GT(mix({"--finish"}).json.at("limiter").at("max_reduction_db"), 1.0);
    EXPECT_LT(mismatchDb(listen().channels[0], mixed().channels[0]), -60.0);

    song().apply({.finish = false});
    settle();
    mix({"--save", "plain.poise"});
    EXPECT_LT(mismatchDb(listen().channels[0], mixed().channels[0]), -60.0);

    song().undo();
    settle();
    mix({"--finish"});
    EXPECT_LT(mismatchDb(listen().channels[0], mixed().channels[0]), -60.0);

    restart();
    open("plain.poise");
    EXPECT_EQ(song().session().finishing, Finishing{});
}

TEST_F(Hearing, TheThreeVersionsDifferInBalanceAndNotInLoudness) {
    addTrack("Bass", sine(4, -20, 60));
    open();
    song().preview.compareWith(findModel("gm"));
    settle();
    const double mixLufs = outsideLufs(listen());
    EXPECT_NEAR(*song().transport.meters()->shortTermLufs(), mixLufs, 0.2);
    for (const auto& [version, options] :
         {std::pair(Version::asItCame, Arguments{"--amount", "0"}), {Version::otherModel, {"--model", "gm"}}}) {
        song().transport.version = version;
        const Audio heard = listen();
        mix(options);
        EXPECT_LT(mismatchDb(heard.channels[0], mixed().channels[0]), -60.0);
        EXPECT_NEAR(outsideLufs(heard), mixLufs, 0.1);
    }
}

TEST_F(Hearing, SoloAndMuteAndThePatternAtEachEar) {
    addTrack("Vox", sine(4, -30, 1000));
    open();
    song().setPan(place("Vox"), -1.0);
    song().transport.selected = "Vox";
    for (const char* name : {"Vox", "Bass"}) song().press(place(name), Switch::solo);
    song().press(place("Bass"), Switch::mute);
    const Audio heard = listen();
    EXPECT_LT(mismatchDb(heard.channels[0], sine(4, 0, 1000)), -60.0);
    EXPECT_LT(rmsDb(heard.channels[1]), -200.0);

    const PlaybackMeters& meters = *song().transport.meters();
    const auto& left = meters.patterns()[0];
    EXPECT_NEAR(meters.cams()[static_cast<std::size_t>(std::ranges::max_element(left) - left.begin())], 15.6,
                1.0); // 1 kHz.
    EXPECT_LT(std::ranges::max(meters.patterns()[1]), 0.001F * std::ranges::max(left));
}

TEST_F(Hearing, AMuteBringsNoSurgeWhileTheVersionsAreMadeAgain) {
    addTrack("Snare", hits(4, 0.5, 3.0, 7));
    addTrack("Kick", gained(hits(4, 1.0, 9.0, 8), 30));
    open();
    song().edit([](Session& session) { session.loudnessLufs = -3.0; });
    settle();
    const double quietestLufs = song().preview.quietestLufs();
    ASSERT_LT(quietestLufs, *song().preview.solved()->result.master.integratedLufs - 1.0);
    song().press(place("Gtr 2"), Switch::mute);
    ASSERT_TRUE(eventually([this] {
        studio->poll(now += std::chrono::seconds(1));
        return song().preview.upToDate();
    }));
    EXPECT_LE(song().preview.quietestLufs(), quietestLufs);
}

TEST_F(Hearing, ADeviceThatStopsCallingIsReported) {
    open();
    song().transport.setPlaying(true);
    for (int second = 0; second < 4; ++second) studio->poll(now += std::chrono::seconds(1));
    EXPECT_THAT(notice(), HasSubstr("lost Test:card"));
    EXPECT_FALSE(song().transport.playing());
}

TEST_F(Hearing, PlaybackLimitsWhereTheExportDoes) {
    addTrack("Vox", joined({noise(2, -40, 4), noise(0.5, -10, 5), noise(1.5, -40, 6)}));
    mix({"--mode", "ride", "--limit", "--loudness", "-3", "--save", "a.poise"});
    open("a.poise");
    ASSERT_GT(song().preview.solved()->result.automation.master.size(), 2U) << "the limiter never moves the master";
    EXPECT_LT(mismatchDb(listen().channels[0], mixed().channels[0]), -60.0);
}

TEST_F(Hearing, AMuteALockAPanAndADeLimiterAreHeardAsTheyAreExported) {
    Samples squashed = summed({hits(4, 0.1, 0.3, 1), noise(4, -30, 2)});
    for (float& sample : squashed) sample = std::clamp(sample, -0.1F, 0.1F);
    addTrack("Loop", squashed);
    open();
    song().press(place("Vox"), Switch::mute);
    song().setGain(place("Bass"), 2.5);
    song().setPan(place("Gtr 1"), -1.0);
    song().press(place("Loop"), Switch::delimit);
    settle();
    ASSERT_TRUE(studio->save(folder / "a.poise", Page::stems));
    mix({}, "a.poise");
    const Audio heard = listen();
    for (std::size_t side = 0; side < 2; ++side)
        EXPECT_LT(mismatchDb(heard.channels[side], mixed().channels[side]), -60.0);
}

} // namespace
} // namespace poise::test
