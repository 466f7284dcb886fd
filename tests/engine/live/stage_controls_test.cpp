#include "tests/helpers/files.h"
#include "tests/helpers/stage.h"

#include <gmock/gmock.h>

namespace poise::test {
namespace {

const std::vector<std::string> quartet{"Vox", "Guitar", "Bass DI", "Drums"};

/// Each channel is this far from the -30 dBFS at which it was checked.
Audio quartetAt(double seconds, std::array<double, 4> changesDb = {}) {
    Audio audio;
    for (unsigned i = 0; i < 4; ++i) audio.channels.push_back(noise(seconds, -30.0 + changesDb[i], i + 1));
    return audio;
}

Session checkedQuartet() {
    return checkedSession(quartet, quartetAt(5));
}

/// Where one channel's fader goes when it alone changes.
double rideAfterChangeDb(const Session& session, std::size_t channel, double changeDb) {
    Show show(session);
    const double restDb = show.readings().channels[channel].gainDb();
    std::array<double, 4> changesDb{};
    changesDb[channel] = changeDb;
    return play(show, quartetAt(16, changesDb)).at(16, channel).gainDb() - restDb;
}

TEST(RideLimits, AMicrophoneGetsLeastBoostAndAStreamMost) {
    Session session = checkedQuartet();
    EXPECT_NEAR(rideAfterChangeDb(session, 0, -8.0), 3.0, 0.05);
    EXPECT_NEAR(rideAfterChangeDb(session, 2, -8.0), 6.0, 0.05);
    EXPECT_NEAR(rideAfterChangeDb(session, 0, 8.0), -8.0, 0.2);
    session.riding.stream = true;
    EXPECT_NEAR(rideAfterChangeDb(session, 0, -8.0), 8.0, 0.2);
}

TEST(RideLimits, ARangeThatIsGivenHoldsBothWaysUnlessAChannelHasItsOwn) {
    Session session = checkedQuartet();
    session.riding = {.rangeDb = 5.0, .rangeIsGiven = true};
    EXPECT_NEAR(rideAfterChangeDb(session, 0, -8.0), 5.0, 0.05);
    EXPECT_NEAR(rideAfterChangeDb(session, 0, 8.0), -5.0, 0.05);
    session.tracks[0].channel.mostBoostDb = 1.0;
    session.tracks[0].channel.mostCutDb = 7.0;
    EXPECT_NEAR(rideAfterChangeDb(session, 0, -8.0), 1.0, 0.05);
    EXPECT_NEAR(rideAfterChangeDb(session, 0, 8.0), -7.0, 0.05);
    EXPECT_NEAR(rideAfterChangeDb(session, 1, 8.0), -5.0, 0.05);
}

TEST(RideLimits, AnInstrumentOnAStageRisesByHalfADecibelASecond) {
    Show show(checkedQuartet());
    const Played played = play(show, quartetAt(16, {0.0, -8.0}));
    EXPECT_NEAR(played.at(16, 1).gainDb() - played.at(0.01, 1).gainDb(), 3.0, 0.05);
    for (int second = 1; second < 16; ++second)
        EXPECT_LE(played.at(second + 1, 1).gainDb() - played.at(second, 1).gainDb(), 0.5 + 1e-6) << second;
}

TEST(RideLimits, HoldWithNoSoundCheckToo) {
    Show show(stageSession(quartet));
    const double settledDb = play(show, quartetAt(15)).at(15, 0).gainDb();
    const Audio softer = quartetAt(30, {-8.0});
    for (int i = 0; i < 5; ++i) play(show, softer);
    EXPECT_NEAR(show.readings().channels[0].gainDb() - settledDb, 3.0, 0.1);
}

TEST(Soloist, MayPlayUpUnderTheSingerButNotWithoutLimit) {
    Session session = checkedQuartet();
    EXPECT_NEAR(rideAfterChangeDb(session, 1, 6.0), -6.0, 0.2);
    session.tracks[1].channel.soloist = true;
    EXPECT_NEAR(rideAfterChangeDb(session, 1, 6.0), 0.0, 0.1);
    EXPECT_NEAR(rideAfterChangeDb(session, 1, 13.0), -4.0, 0.2);
}

TEST(Soloist, ATomIsOneWheneverItPlays) {
    EXPECT_NEAR(rideAfterChangeDb(checkedSession({"Vox", "Guitar", "Kick", "Tom"}, quartetAt(5)), 3, 6.0), 0.0, 0.1);
}

TEST(Soloist, IsNotCutWhenTheSingerComesBack) {
    Show show(checkedQuartet());
    const double restDb = play(show, quartetAt(5)).at(5, 1).gainDb();
    EXPECT_GT(play(show, quartetAt(10, {-200.0, 6.0})).gainSpan(1, 0, 10).first, restDb - 0.3);
    EXPECT_GT(play(show, quartetAt(10)).gainSpan(1, 0, 10).first, restDb - 0.3);
}

TEST(HoldMyMix, KeepsEveryFaderWhereItStandsAndRidesAroundIt) {
    Show show(checkedQuartet());
    const Audio hotSinger = quartetAt(10, {5.0});
    show.setFader(1, -4.0);
    const Readings before = play(show, hotSinger).frames.back();
    show.holdMix();
    show.setState(1, ChannelState::automatic);
    const Played held = play(show, hotSinger);
    for (std::size_t i = 0; i < 4; ++i) {
        const auto span = held.gainSpan(i, 0, 10);
        EXPECT_NEAR(span.first, before.channels[i].gainDb(), 0.2) << i;
        EXPECT_NEAR(span.second, before.channels[i].gainDb(), 0.2) << i;
        EXPECT_NEAR(show.targetLu(0, i), outsideLufs(mono(between(held.channels.channels[i], 5, 10))) + 23.0, 0.3) << i;
    }
    EXPECT_NEAR(play(show, quartetAt(10, {5.0, 4.0})).at(10, 1).gainDb(), -4.0 - 4.0, 0.3);
    EXPECT_NEAR(Show(show.snapshot()).readings().channels[1].gainDb(), -4.0, 0.01);

    show.setTemplate(loadTemplate("equal"));
    const Played released = play(show, hotSinger);
    for (std::size_t i = 0; i < 4; ++i)
        EXPECT_NEAR(outsideLufs(mono(between(released.channels.channels[i], 7, 10))), -23.0, 0.5) << i;
}

TEST(HoldMyMix, LeavesOutAChannelThatTheSoundCheckIsWaitingFor) {
    Show show(stageSession(quartet), Pace::offline, Opening::soundCheck);
    play(show, quartetAt(8, {-200.0}));
    show.holdMix();
    EXPECT_THAT(show.takeNews(), testing::ElementsAre(testing::HasSubstr("leaves out \"Vox\",")));
    EXPECT_TRUE(show.session().tracks[1].channel.held);
    EXPECT_NEAR(outsideLufs(mono(between(play(show, quartetAt(12)).channels.channels[0], 10, 12))), -23.0, 0.3);
}

TEST(HoldMyMix, AFaderThatIsHandedBackKeepsItsCorrectionOnlyIfItWasSet) {
    Show show(checkedQuartet());
    const double restDb = show.readings().channels[0].gainDb();
    show.setFader(0, show.faderDb(0) + 5.0);
    show.setState(1, ChannelState::manual);
    play(show, quartetAt(8, {0.0, 4.0}));
    for (const std::size_t i : {0U, 1U}) show.setState(i, ChannelState::automatic);
    const Played played = play(show, quartetAt(10, {0.0, 4.0}));
    EXPECT_NEAR(played.gainSpan(0, 0, 10).first, restDb + 5.0, 0.2);
    EXPECT_NEAR(played.at(10, 1).gainDb(), restDb - 4.0, 0.2);
}

TEST(SoundCheck, OfOneChannelLeavesTheOthersLockedAndRiding) {
    Show show(checkedQuartet());
    const Readings before = show.readings();
    show.setSoundCheck(0, true);
    const Played played = play(show, quartetAt(10, {-8.0, 0.0, 0.0, 4.0}));
    show.setSoundCheck(0, false);
    EXPECT_FALSE(played.at(10, 0).locked);
    EXPECT_NEAR(played.at(10, 0).gainDb(), before.channels[0].gainDb() + 8.0, 0.2);
    EXPECT_EQ(played.at(10, 3).levelLufs, before.channels[3].levelLufs);
    EXPECT_NEAR(played.at(10, 3).gainDb(), before.channels[3].gainDb() - 4.0, 0.2);
    EXPECT_TRUE(play(show, quartetAt(0.1)).at(0.1, 0).locked);
}

TEST(SoundCheck, DoesNotTakeHumForAPlayerAndSaysWhoWasNotHeard) {
    Show show(stageSession({"Vox", "Guitar"}), Pace::offline, Opening::soundCheck);
    play(show, {{phrasing(8, -30, 1), sine(8, -42, 150)}});
    show.setSoundCheck(false);
    EXPECT_FALSE(show.readings().channels[1].levelLufs);
    EXPECT_THAT(show.takeNews(), testing::ElementsAre(testing::HasSubstr("did not hear \"Guitar\";")));
}

TEST(SoundCheck, AChannelThatItMissesWaitsWhereAHealthyInputWouldMeetItsTarget) {
    Session session = stageSession({"Vox", "Tom"});
    session.tracks[1].targetLu = -19.0;
    Show show(session, Pace::offline, Opening::soundCheck);
    const Audio singerAlone{{phrasing(8, -30, 1), silence(8)}};
    play(show, singerAlone);
    show.setSoundCheck(false);
    // From an input of -18 LUFS to 19 LU under -23 LUFS.
    EXPECT_NEAR(play(show, singerAlone).gainSpan(1, 0, 8).second, -24.0, 0.01);
}

TEST(Monitors, ThatArePreFaderHearNoChangeOutFront) {
    Session session = checkedQuartet();
    session.monitors = {{.name = "Vox", .outputs = {3}, .preFader = true}, {.name = "Post", .outputs = {4}}};
    const Audio audio = quartetAt(6, {6.0});
    Show untouched(session);
    untouched.setFrozen(true);
    const Played expected = play(untouched, audio);
    Show show(session);
    show.setFader(1, -20.0);
    show.setTarget(0, 2, 5.0);
    show.setMaster(0, -10.0);
    show.setTemplate(loadTemplate("band"));
    const Played played = play(show, audio);
    EXPECT_LT(largestDifference(played.buses.channels[2], expected.buses.channels[2]), 1e-6);
    EXPECT_GT(largestDifference(played.buses.channels[3], expected.buses.channels[3]), 1e-2);
    // Three channels at 0 LU, and the singer with 6 LU more of a voice that is 6 dB up. A mono mix is one side.
    EXPECT_NEAR(outsideLufs(mono(played.buses.channels[2])), -26.01 + 10.0 * std::log10(3.0 + 15.85), 0.1);
    show.holdMix();
    EXPECT_LT(largestDifference(play(show, audio).buses.channels[2], expected.buses.channels[2]), 1e-6);
}

} // namespace
} // namespace poise::test
